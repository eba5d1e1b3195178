uniform uint firstId;
uniform uint triangles;
flat out uint id;
#ifdef LAMP
uniform mat4 toLamp;
out vec3 fromLamp;
#endif

void main() {
  id = firstId + uint(gl_InstanceID) * triangles + uint(gl_VertexID / 3);
  // The same arithmetic, in the same order, as the materials that draw the picture.
  vec4 point = vec4(position, 1.0);
#ifdef USE_INSTANCING
  point = instanceMatrix * point;
#endif
#ifdef LAMP
  fromLamp = (toLamp * vec4((modelMatrix * point).xyz, 1.0)).xyz;
#endif
  gl_Position = projectionMatrix * (modelViewMatrix * point);
}
