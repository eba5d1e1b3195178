uniform uint firstId;
uniform uint triangles;
flat out uint id;

void main() {
  id = firstId + uint(gl_InstanceID) * triangles + uint(gl_VertexID / 3);
  // The same arithmetic, in the same order, as the materials that draw the picture.
  vec4 point = vec4(position, 1.0);
#ifdef USE_INSTANCING
  point = instanceMatrix * point;
#endif
  gl_Position = projectionMatrix * (modelViewMatrix * point);
}
