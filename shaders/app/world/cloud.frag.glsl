// The sheet takes the depth test. At `high` each pixel then marches through the heaps that stand on it, whose edges a
// three-dimensional noise wears away (Schneider, "The Real-time Volumetric Cloudscapes of Horizon Zero Dawn", 2015).

// This level's part in a change of level. The parts of all levels add up to 1.
uniform float opacity;
uniform float pixelAngle;

in vec4 chart;
in vec3 added;
in vec3 direct;
in vec3 ambient;
in vec3 toLight;
in vec3 toEye;
in vec2 scales;

#ifdef HIGH
uniform sampler3D billows;

const int STEPS = 48;
// Along a flatter ray than this, the steps would be longer than the heaps.
const float MIN_RISE = 0.07;
// In metres. Each such length of thick cloud lets a third of the light through.
const float MEAN_FREE_PATH = 42.0;
// How often the billows repeat around the globe, and how deep they cut into a heap's bulk.
const float BILLOWS = 14400.0, EROSION = 0.26;
// No heap's bulk grows faster than this in a metre, so a ray may leap by its shortfall.
const float STEEPEST_BULK = 5e-4;

// Where a pixel's ray meets the sheet, in the pattern, and what is the same all along it.
struct Column {
  vec2 place;
  vec2 shear;
  float seen;
  float blur;
  float tallest;
};

// Positive inside a cloud. `at` is in metres from the column's foot: east, north and up.
float bulkAt(Column column, vec3 at) {
  float height = max(at.z / column.tallest, 0.0);
  vec2 place = column.place + (at.xy + column.shear * at.yx) * scales.y;
  float cover = coverOf(column.seen, cellsAt(place, column.blur), column.blur);
  // A heap narrows towards its top, and is undercut at its base.
  float bulk = bulkOf(heapsAt(place, column.blur).r, cover) - (0.16 + 0.5 * height) * height - 0.09 / (1.0 + 22.0 * height);
  if (bulk < -0.5 * EROSION) return bulk + 0.5 * EROSION - 1e-3;
  vec3 inBillows = vec3(place, at.z * scales.y) * BILLOWS;
  float mipmap = floor(log2(column.blur * BILLOWS * 96.0) + 0.5);
  bulk += EROSION * (1.0 - 0.6 * cover * cover) * (textureLod(billows, inBillows, mipmap).r - 0.55);
  // Close by, the edge is frayed by the same billows at a quarter of the size.
  if (mipmap < 0.0 && abs(bulk) < 0.08) bulk -= (0.08 - abs(bulk)) * (textureLod(billows, 4.0 * inBillows.yzx, mipmap + 2.0).r - 0.45);
  return bulk;
}

// Returns the light's share that the cloud sends to the eye, the sky's share, and the opacity.
vec3 marchHeaps(Column column, vec3 ray, float pixel) {
  float rise = max(abs(ray.z), MIN_RISE);
  vec3 rising = vec3(ray.xy * sign(ray.z), rise);
  float span = column.tallest * min(0.1 + 2.6 * column.seen, 1.0) / rise;
  float least = max(24.0, 1.6 * pixel);
  float along = 0.0, stride = 0.0, before = 0.0, through = 1.0;
  // The distance from the sheet at which the cloud is seen, times a weight, and that weight.
  vec2 met = vec2(0.0);
  // Once set, later clouds do not count: a mean of two would lie in the air between them.
  bool isMet = false;
  // Further off, a heap spans few pixels, and fewer steps will do.
  int steps = int(mix(float(STEPS), 16.0, smoothstep(8.0, 50.0, pixel)));
  for (int i = 0; i < steps && along < span && through > 0.03; i++) {
    float fromSheet = ray.z > 0.0 ? along : span - along;
    float bulk = bulkAt(column, fromSheet * rising);
    if (bulk > 0.0 && before < 0.0) {
      // Back to where the ray went in, or the steps would show as slices. A mere wisp before this cloud takes on its light.
      along += 0.5 * least - stride * bulk / (bulk - before);
      isMet = met.y > 0.5;
      if (!isMet) met *= 1e-3;
    } else {
      // Outside a cloud, the last steps must reach the end.
      stride = bulk > 0.0 ? least * (1.0 + 0.04 * float(i)) : max(max(least, -bulk / STEEPEST_BULK), 0.75 * (span - along) / float(steps - i));
      float stopped = through * (1.0 - exp(-stride / MEAN_FREE_PATH * smoothstep(0.0, 1.0, bulk / (0.1 + 9e-4 * pixel))));
      if (!isMet) met += stopped * vec2(fromSheet, 1.0);
      through -= stopped;
      along += stride;
    }
    before = bulk;
  }
  if (through > 0.998) return vec3(0.35, 1.0, 0.0);

  vec3 at = rising * met.x / met.y;
  float reach = 115.0 + 1.5 * pixel;
  vec3 normal = bulkAt(column, at) - vec3(bulkAt(column, at + vec3(reach, 0.0, 0.0)), bulkAt(column, at + vec3(0.0, reach, 0.0)), bulkAt(column, at + vec3(0.0, 0.0, reach)));
  normal /= length(normal) + 0.45 * reach * STEEPEST_BULK;
  float depth = 0.0;
  for (int i = 0; i < 2; i++) {
    reach *= 2.7;
    depth += smoothstep(-0.04, 0.18, bulkAt(column, at + reach * toLight));
  }
  float alpha = min((1.0 - through) / 0.97, 1.0);
  // Light soaks through a cloud, so its shade has no edge. Its crown is brightest, and against the sun so is a thin edge.
  float facing = 0.5 + alpha * (0.42 * dot(normal, toLight) + 0.16 * normal.z);
  float crown = mix(0.6, 1.05, smoothstep(0.0, 0.55, at.z / column.tallest + 0.3 * (1.0 - alpha)));
  float lining = pow(max(dot(ray, toLight), 0.0), 8.0) * (1.3 - alpha);
  return vec3(crown * ((0.46 * facing * facing * facing + lining) * exp(-1.8 * depth) + (0.13 + 0.12 * facing) / (1.0 + 0.6 * depth)), 1.05 - 0.14 * depth, alpha);
}
#endif

void main() {
  float distance = length(toEye);
  float rise = abs(toEye.z) / distance;
  float pixel = pixelAngle * distance;
  float blur = max(0.65 * pixel * scales.y * inversesqrt(rise + 0.02), 1e-9);
  // Most of a tile is clear sky.
  if (seenAt(chart, vec4(0.0), blur) < 0.05) discard;
  vec2 place = placeOf(chart);
  vec4 cells = cellsAt(place, blur);
  float seen = seenAt(chart, cells, blur);
  float cover = coverOf(seen, cells, blur);
  // The thin cloud between the heaps.
  float haze = smoothstep(0.15, 1.05, seen * (1.0 + 0.9 * cells.a)) * smoothstep(0.15, 0.4, seen);
  float blended = blendedAt(blur);

  // A flat picture of the heaps, which is all that `low` has, and all that can be seen from afar.
  vec4 heaps = heapsAt(place, blur);
  float bulk = bulkOf(heaps.r, cover);
  float facing = dot(normalize(vec3(2.0 * heaps.gb - 1.004 + 1.1 * blended * cells.gb, 0.85)), toLight);
  // Light soaks through a cloud, so its shade has no edge. A high sun shines through to the underside.
  float top = max(mix(0.21 + 0.58 * facing, (0.1 + 0.9 * facing) * (0.55 + 0.4 * haze), blended), 0.05);
  float underside = mix(0.3, 0.75, max(toLight.z, 0.0)) * mix(0.3, 1.0, exp(-6.0 * max(bulk, 0.0)));
  vec3 cloud = vec3(scales.x > 0.0 ? top : underside, 0.85, opacityOf(bulk, cover, blur));
#ifdef HIGH
  float flattened = blendedAt(0.65 * pixel * scales.y * pow(rise + 0.02, -0.2));
  if (flattened < 1.0 && seen > 0.14) {
    // The sheet can show only what lies between it and the eye, so near its own height the heaps sink.
    // Towards the poles the pattern shrinks, and they shrink with it.
    float tallest = min(TALLEST_CLOUD / (EQUATOR * scales.y), scales.x > 0.0 ? 0.9 * scales.x : 1e9);
    // A whole mipmap of the heaps takes half the reads of a blend of two.
    float sharp = exp2(floor(mipmapOf(HEAPS, 1.1 * pixel * scales.y))) / (HEAPS * 512.0);
    Column column = Column(place - round(4.0 * place) / 4.0, shearOf(chart), seen, sharp, tallest);
    vec3 marched = marchHeaps(column, -toEye / distance, pixel);
    float alpha = mix(marched.z, cloud.z, flattened);
    cloud = vec3(mix(marched.xy, cloud.xy, flattened * cloud.z / (alpha + 1e-6)), alpha);
  }
#endif

  float veil = mix(0.6, 0.85, blended) * haze * (1.0 - cloud.z);
  // The veil has no heaps to shade it.
  cloud.xy = mix(vec2(0.15 + 0.55 * max(toLight.z, 0.0), 0.85), cloud.xy, cloud.z / (cloud.z + veil + 1e-6));
  // Near its own height the sheet dissolves.
  float alpha = (cloud.z + veil) * smoothstep(30.0, 500.0, abs(scales.x));
  // Layers multiply what they let through, so two levels together then cover just as much as one.
  gl_FragColor = vec4(toScreen(direct * cloud.x + ambient * cloud.y + added), 1.0 - pow(1.0 - 0.99 * alpha, opacity));
}
