// Arithmetic that depends on the pixel and on its own last result, so that no compiler can skip it.
uniform int weight;

void main() {
  vec3 colour = gl_FragCoord.xyx * 0.01;
  for (int i = 0; i < weight; i++) colour = sin(colour.yzx * 1.7 + colour) + 0.3;
  gl_FragColor = vec4(0.5 + 0.3 * colour, 1.0);
}
