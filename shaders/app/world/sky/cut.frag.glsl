// Hatching, as a draughtsman marks a cut through solid ground. It shows only where nothing else is drawn.
uniform vec3 roundEye;
uniform float horizonAngle;

in vec3 ray;

const vec3 EARTH = vec3(0.3, 0.23, 0.17), LINES = vec3(0.47, 0.37, 0.26);
// In pixels.
const float SPACING = 12.0;

void main() {
  if (dot(normalize(ray), normalize(roundEye)) > -cos(horizonAngle)) discard;
  float toLine = SPACING * abs(fract((gl_FragCoord.x - gl_FragCoord.y) / SPACING) - 0.5);
  gl_FragColor = vec4(mix(LINES, EARTH, clamp(toLine - 0.6, 0.0, 1.0)), 1.0);
}
