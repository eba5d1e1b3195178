// For ontoSurface.glsl: the point of a line that a vertex stands for. Scaled by the vertex's w, it is
// interpolated along the screen, as the line's depth is.
out vec3 pdMiddle;

// `distance` is the one that the vertex's depth stands for.
void pdSetMiddle(float distance) {
#ifdef PD_FAT_LINE
  // The vertex is beside one end of its segment. The material has cut off an end that is behind the eye.
  vec4 own = projectionMatrix * (modelViewMatrix * vec4(position.y < 0.5 ? instanceStart : instanceEnd, 1.0));
  vec4 other = projectionMatrix * (modelViewMatrix * vec4(position.y < 0.5 ? instanceEnd : instanceStart, 1.0));
  if (own.w <= 0.0) own = mix(own, other, (distance - own.w) / (other.w - own.w));
  pdMiddle = vec3(own.xy / own.w, 1.0) * gl_Position.w;
#else
  pdMiddle = gl_Position.xyw;
#endif
}
