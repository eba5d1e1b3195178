// The weather, for the clouds themselves and for their shadows. A satellite picture says where the systems are. Inside
// them, two sizes of one pattern decide the outlines and the heaps. The pattern lies on a Mercator chart, which keeps
// its shapes, and has no seam but the date line.

uniform sampler2D weather;
uniform sampler2D puffs;
uniform sampler2D ceilings;
// 1, or 0 with the clouds hidden.
uniform float hasClouds;
// The two places that are kept clear: each one's vertical, and its radius in metres. See src/app/world/planet/clearSky.ts.
uniform vec4 siteSky, citySky;

// How often each size of the pattern repeats around the globe.
const float SYSTEMS = 96.0, HEAPS = 1100.0;
const float EQUATOR = 40075017.0;
// In metres, from the base of the tallest cloud to its top.
const float TALLEST_CLOUD = 1900.0;
// In metres. The sun is no point, and a cloud has no sharp edge.
const float PENUMBRA = 70.0;

// A place on the chart: east in turns, south from 0 to 1, and Mercator's north in turns. Its fourth part is 0 where the
// sky is kept clear. `middle` is the tile's own vertical, so that no tile wraps around the date line.
vec4 chartOf(vec3 up, vec3 middle) {
  const float TURN = 6.2831853;
  // Geodetic, as the maps are.
  vec3 vertical = normalize(up * vec3(1.0, 1.0, 1.00336));
  float sine = clamp(vertical.z, -0.99995, 0.99995);
  float east = atan(up.y, up.x + 1e-9) / TURN;
  east -= round(east - atan(middle.y, middle.x + 1e-9) / TURN);
  float fromSite = siteSky.w > 0.0 ? smoothstep(1.0, 3.0, distance(vertical, siteSky.xyz) * EQUATOR / (TURN * siteSky.w)) : 1.0;
  float fromCity = smoothstep(1.0, 2.0, distance(vertical, citySky.xyz) * EQUATOR / (TURN * citySky.w));
  // At a pole, every longitude meets.
  float offPole = (1.0 - smoothstep(0.975, 0.998, abs(sine)));
  return vec4(east + 0.5, 0.5 - 2.0 * asin(sine) / TURN, 0.5 * log((1.0 + sine) / (1.0 - sine)) / TURN, hasClouds * fromSite * fromCity * offPole);
}

// The mipmap of a pattern that repeats so often, for a pixel that is `blur` turns of the chart across.
float mipmapOf(float repeats, float blur) {
  return log2(blur * repeats * 512.0);
}

// The place in the pattern. It is bent, so that the repeats form no rows. Whole waves fit around the globe.
vec2 placeOf(vec4 chart) {
  return chart.xz + 2e-4 * sin(6.2831853 * fract(chart.zx * vec2(173.0, 211.0))) + 1.8e-3 * sin(6.2831853 * fract(chart.zx * vec2(19.0, 23.0)));
}

// How far that place moves east as the chart goes north, and north as it goes east.
vec2 shearOf(vec4 chart) {
  return 6.2831853 * (2e-4 * vec2(173.0, 211.0) * cos(6.2831853 * fract(chart.zx * vec2(173.0, 211.0))) + 1.8e-3 * vec2(19.0, 23.0) * cos(6.2831853 * fract(chart.zx * vec2(19.0, 23.0))));
}

// The pattern at the size of systems, around 0.
vec4 cellsAt(vec2 place, float blur) {
  return textureLod(puffs, place * SYSTEMS, mipmapOf(SYSTEMS, blur)) - 0.502;
}

// From 0 to 1: the share of the sky that heaps cover, where the picture shows `seen`.
float coverOf(float seen, vec4 cells, float blur) {
  float ragged = (cells.a + 0.45 * cells.r) * (0.04 + 2.3 * seen * (1.08 - seen)) * clamp(1.15 - 0.26 * mipmapOf(SYSTEMS, blur), 0.35, 1.0);
  return clamp(1.12 * seen - 0.1 + ragged, 0.0, 1.0) * smoothstep(0.1, 0.22, seen);
}

// What the picture shows. Read a little to one side, its 10 km pixels get ragged edges.
float seenAt(vec4 chart, vec4 cells, float blur) {
  return textureLod(weather, chart.xy + 2e-4 * cells.ar, log2(blur * 4096.0)).r * chart.w;
}

vec4 heapsAt(vec2 place, float blur) {
  return textureLod(puffs, place * HEAPS, mipmapOf(HEAPS, blur));
}

// How much cloud stands over a place. It is negative between clouds, and about 0.4 under the tallest. A full cover is a smooth deck.
float bulkOf(float heap, float cover) {
  return (heap + cover - 1.0) * (0.95 - 0.72 * cover) + 0.2 * cover * cover;
}

// 0 while single heaps are several pixels across, and 1 once they blend together.
float blendedAt(float blur) {
  return smoothstep(1.2, 4.2, mipmapOf(HEAPS, blur));
}

// From 0 to 1, for one look straight through.
float opacityOf(float bulk, float cover, float blur) {
  return mix(smoothstep(0.0, 0.13, bulk), cover * smoothstep(-0.3, 0.9, cover), blendedAt(blur));
}

// East, north and up. Also the turns of the chart in a metre.
mat3 compassAt(vec3 up, out float turnsPerMetre) {
  float fromAxis = max(length(up.xy), 0.01);
  vec3 east = vec3(-up.y, up.x, 0.0) / fromAxis;
  turnsPerMetre = 1.0 / (EQUATOR * fromAxis);
  return mat3(east, cross(up, east), up);
}

// Where the key light, on its way to a point, passes through the clouds. `eye` is the eye's height.
vec4 chartOfShadow(vec3 up, float height, float eye, vec3 toLight, vec3 middle, out float turnsPerMetre) {
  vec4 chart = chartOf(up, middle);
  vec3 way = toLight * compassAt(up, turnsPerMetre);
  float base = 10200.0 * textureLod(ceilings, chart.xy, 0.0).r;
  // Near their own height the clouds dissolve, and their shadows must go with them.
  chart.w *= smoothstep(30.0, 700.0, abs(eye - base));
  way *= max(base + 0.15 * TALLEST_CLOUD - height, 0.0) / max(way.z, 0.12);
  return chart + vec4(way.x * turnsPerMetre, -2.0 * way.y / EQUATOR, way.y * turnsPerMetre, 0.0);
}

// The share of the key light that gets through there. The rest of it is scattered, and some of that still arrives.
// The same pattern streaks the sea with `wind`.
float throughClouds(vec4 chart, float blur, out float wind) {
  vec2 place = placeOf(chart);
  vec4 cells = cellsAt(place, blur);
  float cover = coverOf(seenAt(chart, cells, blur), cells, blur);
  wind = cells.a;
  return 1.0 - 0.72 * opacityOf(bulkOf(heapsAt(place, blur).r, cover), cover, blur);
}
