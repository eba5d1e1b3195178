flat out highp ivec2 pdInstanceAndVertex;
out highp vec4 pdClip;

void main() {
  pdPageMain();
  pdInstanceAndVertex = ivec2(gl_InstanceID, gl_VertexID);
  pdClip = gl_Position;
}
