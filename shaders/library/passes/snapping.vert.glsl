// In row k of a picture 2 pixels wide, each pixel has a triangle whose upright edge misses its centre by 0.75 / 2^(k + 2):
// one on the left, and one on the right. The edge snaps onto the centre if the grid has k + 1 bits or fewer.
void main() {
  int triangle = gl_VertexID / 3, corner = gl_VertexID % 3, row = triangle / 2;
  float side = triangle % 2 == 0 ? -1.0 : 1.0;
  vec2 centre = vec2(triangle % 2, row) + 0.5;
  float miss = 0.75 / float(4 << row);
  vec2 offset = corner == 2 ? vec2(0.5 * side, 0.0) : vec2(miss * side, float(corner) - 0.5);
  gl_Position = vec4((centre + offset) / vec2(1.0, ROWS / 2.0) - 1.0, 0.0, 1.0);
}
