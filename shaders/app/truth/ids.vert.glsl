// The mesh's first id, and the triangles of one instance.
in uvec2 numbers;
flat out uint id;
#ifdef CUT_OUT
// The place in the map, and the vertex's alpha.
in vec3 cutOutCorner;
out vec3 cutOut;
#endif
#ifdef LAMP
uniform mat4 toLamp;
out vec3 fromLamp;
#endif

void main() {
  id = numbers.x + uint(gl_InstanceID) * numbers.y + uint(gl_VertexID / 3);
#ifdef CUT_OUT
  cutOut = cutOutCorner;
#endif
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
