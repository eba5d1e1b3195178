// The city's shadow maps: see src/app/world/city/castShadows.ts. A texel's two bytes are the greatest height on its ray.
uniform sampler2D farShadows, nearShadows;
// From a place in the city to one in a map. The near map's second pair is for the map of closeness.
uniform vec4 farAxes[2], nearAxes[4];
// The place that the near map fades away from, and its strength.
uniform vec3 nearFocus;

// A place in a map, and the height there.
vec3 inShadowMap(vec4 across, vec4 up, vec3 place) {
  return vec3(dot(across, vec4(place, 1.0)), dot(up, vec4(place, 1.0)), place.z);
}

float isAbove(sampler2D map, ivec2 texel, float height) {
  return step(dot(texelFetch(map, texel, 0).rg, vec2(255.0, 65280.0) / HEIGHT_STEPS), height);
}

// 1 where the light reaches a place, and 0 where it does not, by the one nearest texel.
float lightAtTexel(sampler2D map, vec3 at) {
  return at.xy == fract(at.xy) ? isAbove(map, ivec2(at.xy * vec2(textureSize(map, 0))), at.z) : 1.0;
}

// The share of the light that reaches a place, by percentage-closer filtering (Reeves and others, 1987).
float lightThrough(sampler2D map, vec3 at) {
  vec2 size = vec2(textureSize(map, 0));
  vec2 place = clamp(at.xy * size - 0.5, vec2(0.0), max(size - 1.001, 0.0));
  ivec2 texel = ivec2(place);
  vec2 share = fract(place);
  float below = mix(isAbove(map, texel, at.z), isAbove(map, texel + ivec2(1, 0), at.z), share.x);
  float above = mix(isAbove(map, texel + ivec2(0, 1), at.z), isAbove(map, texel + 1, at.z), share.x);
  return at.xy == fract(at.xy) ? mix(below, above, share.y) : 1.0;
}
