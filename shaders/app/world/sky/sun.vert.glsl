// In radii of the sun's disc.
out vec2 fromCentre;
out vec3 colour;

const float DISC_RADIUS = 0.00465;
const float GLARE = 24.0;

void main() {
  vec3 side = normalize(cross(sun, vec3(0.0, 0.0, 1.0)));
  fromCentre = position.xy * GLARE;
  vec3 direction = sun + (side * fromCentre.x + cross(sun, side) * fromCentre.y) * DISC_RADIUS;
  float up = dot(sun, normalize(roundEye));
  colour = exp(-0.6 * opticalDepth(column(eyeHeight, up))) * smoothstep(-0.01, 0.0, acos(-up) - horizonAngle);
  gl_Position = projectionMatrix * vec4(mat3(viewMatrix) * direction, 1.0);
  gl_Position.z = 0.0;
}
