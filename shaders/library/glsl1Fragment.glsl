#define varying in
#define gl_FragColor pdColour
#define gl_FragDepthEXT gl_FragDepth
#define texture2DLodEXT textureLod
#define textureCubeLodEXT textureLod
#define texture2DProj textureProj
out highp vec4 pdColour;
// Functions rather than macros, because a 1.00 shader is free to name a variable "texture".
highp vec4 texture2D(highp sampler2D s, highp vec2 p) { return texture(s, p); }
highp vec4 texture2D(highp sampler2D s, highp vec2 p, highp float bias) { return texture(s, p, bias); }
highp vec4 textureCube(highp samplerCube s, highp vec3 p) { return texture(s, p); }
