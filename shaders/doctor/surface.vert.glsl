// The draw's number, and 1 if it is blended.
uniform highp ivec2 pdDrawAndBlend;

// The instance, the vertex, and then those two.
flat out highp ivec4 pdSource;
out highp vec4 pdClip;

void main() {
  pdPageMain();
  pdSource = ivec4(gl_InstanceID, gl_VertexID, pdDrawAndBlend);
  // A BatchedMesh makes a draw of each instance. Without the extension, three.js defines the name as a uniform.
#if defined(USE_BATCHING) && (defined(PD_DRAW_ID) || defined(gl_DrawID))
  pdSource.x = gl_DrawID;
#endif
  pdClip = gl_Position;
}
