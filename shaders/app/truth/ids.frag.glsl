uniform sampler2D only;
flat in uint id;
out vec4 bytes;
#ifdef CUT_OUT
uniform sampler2D map;
uniform bool hasMap;
uniform float threshold;
// In pixels: how far inside a cut-out's edge a fragment must lie.
uniform float margin;
in vec3 cutOut;
#endif
#ifdef LAMP
in vec3 fromLamp;
#endif

void main() {
#ifdef LAMP
  // Before any discard, since it takes derivatives.
  float state = isLit(fromLamp, facetOf(fromLamp)) ? 1.0 : 2.0;
#endif
#ifdef CUT_OUT
  float alpha = cutOut.z * (hasMap ? texture(map, cutOut.xy).a : 1.0);
  if (alpha - margin * fwidth(alpha) < threshold) discard;
#endif
  bytes = vec4((uvec4(id) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
#ifdef LIMITED
  if (distance(bytes, texelFetch(only, ivec2(gl_FragCoord.xy), 0)) > 0.002) discard;
#endif
#ifdef LAMP
  bytes = vec4(beamAt(fromLamp) > 0.0 ? state / 255.0 : 0.0, 0.0, 0.0, 0.0);
#endif
}
