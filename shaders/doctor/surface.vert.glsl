flat out highp ivec2 pdInstanceAndVertex;
out highp vec4 pdClip;

void main() {
  pdPageMain();
  pdInstanceAndVertex = ivec2(gl_InstanceID, gl_VertexID);
// A BatchedMesh makes a draw of each instance. Without the extension, three.js defines the name as a uniform.
#if defined(USE_BATCHING) && (defined(PD_DRAW_ID) || defined(gl_DrawID))
  pdInstanceAndVertex.x = gl_DrawID;
#endif
  pdClip = gl_Position;
}
