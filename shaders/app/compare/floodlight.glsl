// A lamp with a shadow map in any depth strategy, read through viewDistance.glsl. Points are in the lamp's view space.
uniform highp sampler2D lampMap;
// Texels to a unit of x / distance; then the bias, as a share of the distance and in texels of slope.
uniform vec3 lampLens;
uniform mat4 toLamp;
// One 24-bit texel that holds CALIBRATION_DEPTH. llvmpipe reads such texels a whole step too far, which would give
// those maps a bias that the others lack.
uniform highp sampler2D lampCalibration;
uniform bool lampIs24Bit;
const float CALIBRATION_DEPTH = 0.9990234375;

// 1 in the middle of the beam, falling to 0 at the edge of the map.
float beamAt(vec3 at) {
  vec2 across = 2.0 * lampLens.x * at.xy / (at.z * vec2(textureSize(lampMap, 0)));
  across *= across;
  return at.z < 0.0 ? 1.0 - smoothstep(0.45, 1.0, sqrt(dot(across, across))) : 0.0;
}

vec3 facetOf(vec3 at) {
  return normalize(cross(dFdx(at), dFdy(at)));
}

// The surface's own plane is carried to the middle of the texel, so that its slope alone cannot shade it.
// ShadowTruth.ts does the same in float64.
bool isLit(vec3 at, vec3 facet) {
  float plane = dot(facet, at);
  vec2 size = vec2(textureSize(lampMap, 0));
  vec2 place = lampLens.x * at.xy / -at.z + 0.5 * size;
  vec2 texel = clamp(floor(place), vec2(0.0), size - 1.0);
  float stored = texelFetch(lampMap, ivec2(texel), 0).r;
  bool isEmpty = isBackground(stored);
  if (lampIs24Bit) stored -= stored * (texelFetch(lampCalibration, ivec2(0), 0).r - CALIBRATION_DEPTH);
  vec2 slope = facet.xy / (plane * lampLens.x);
  float inverseDistance = (1.0 + lampLens.y) / -at.z + max(dot(slope, texel + 0.5 - place), 0.0) + lampLens.z * (abs(slope.x) + abs(slope.y));
  return plane < 0.0 && (isEmpty || viewDistance(stored) * inverseDistance >= 1.0);
}

// `normal` is in the world's axes, or zero for the facet's own. The light falls off far more slowly than real light would.
vec3 lampOn(vec3 at, vec3 normal) {
  vec3 facet = facetOf(at);
  float distance = length(at);
  float facing = -dot(normal == vec3(0.0) ? facet : normalize(mat3(toLamp) * normal), at) / distance;
  float strength = isLit(at, facet) ? beamAt(at) * (0.12 + max(facing, 0.0)) : 0.0;
  return vec3(1.0, 0.9, 0.74) * strength * 0.9;
}
