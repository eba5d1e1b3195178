// The tile's own textures: see src/app/world/planet/groundTextures.ts. They give the share of a texel that is snow, rock or
// forest. A pattern that is finer than the texels then chooses among those at each pixel, so edges are always sharp.
uniform sampler2D colours;
uniform sampler2D reliefs;
uniform sampler2D covers;
// The patterns: see scripts/bake/patterns.js.
uniform sampler2D details;
uniform sampler2D grain;
uniform sampler2D gravel;
uniform sampler2D rock;
// The canopy, or on a tile with trees of its own, the details again.
uniform sampler2D closer;
uniform float slantBias;
uniform vec4 tile;
uniform mat4 modelMatrix;

in vec4 texel;
in vec3 added;
in vec3 direct;
in vec3 ambient;
in vec3 toLight;
in vec3 toEye;
in vec4 facts;
#ifdef HIGH
in vec4 shadowChart;
in float shadowBlur;
#endif
#ifdef CLOSE
in vec2 metres;
#endif
#ifdef LAMP
in vec3 fromLamp;
#endif

const vec3 SNOW = vec3(0.6, 0.65, 0.65), LEAVES = vec3(0.006, 0.013, 0.004), LITTER = vec3(0.14, 0.115, 0.045), SEA_BED = vec3(0.36, 0.25, 0.08);

// `wind` is about 0, and more where the water is rougher.
vec3 water(vec3 albedo, vec2 ripple, vec3 beam, float wind) {
  vec3 view = normalize(toEye);
  vec3 surface = normalize(vec3(ripple, 1.0));
  float grazing = 1.0 - max(dot(view, surface), 0.0);
  float fresnel = grazing * grazing;
  fresnel = 0.02 + 0.62 * fresnel * fresnel * grazing;
  // Waves spread the sun's image: the glint falls off with the slope that would mirror it (Cox and Munk, 1954).
  vec3 halfway = normalize(view + toLight);
  float spread = 1.0 + (42.0 - 46.0 * wind) * (1.0 - dot(halfway, surface));
  float turned = 1.0 - dot(halfway, view);
  float glint = (0.2 - 0.16 * wind + 9.0 * turned * turned * turned * turned) / (spread * spread * spread) * clamp(30.0 * toLight.z + 0.3, 0.0, facts.w);
  // Foam and ice are bright and dull.
  float gloss = 1.0 - smoothstep(0.15, 0.4, albedo.r);
  // The sky that it mirrors is brighter and paler near the horizon than on the whole.
  vec3 sky = 1.5 * ambient + 1.6 * grazing * ambient.ggg;
  return albedo * (beam * max(toLight.z, 0.0) + ambient) + gloss * (sky * fresnel * (1.0 + 0.5 * wind) + beam * vec3(1.0, 0.94, 0.82) * glint);
}

vec2 rippleAt() {
#ifdef CLOSE
  // The swell fades with distance, before its repeats could be seen.
  vec2 swell = (texture(grain, metres / 128.0).gb - 0.502) * inversesqrt(1.0 + dot(toEye, toEye) * 1e-7);
  #if defined(HIGH) || !defined(LAND)
  swell += texture(grain, metres.yx / 8.0).bg - 0.502;
  #endif
  return 0.42 * swell;
#else
  return vec2(0.0);
#endif
}

void main() {
  vec4 colour = texture(colours, texel.xy);
  vec3 albedo = colour.rgb * colour.rgb;
  vec3 beam = direct;
  float wind = 0.0;
#ifdef HIGH
  beam *= throughClouds(shadowChart, shadowBlur, wind);
#endif

#ifdef LAND
  vec4 relief = texture(reliefs, texel.xy);
  vec4 cover = texture(covers, texel.xy);
  vec4 detail = texture(details, texel.zw, slantBias) - 0.502;
  vec2 lean = 2.0 * relief.xy - 1.004;
  float level = sqrt(max(1.0 - dot(lean, lean), 0.02));
  // Crowns and clods are lost with distance. What shows from afar is the land's own pattern, which noise would drown.
  float afar = smoothstep(1e3, 1e4, tile.z);
  detail.gba *= 1.0 - afar * (0.72 - 0.45 * cover.g);
  vec4 crowns = vec4(detail.r, detail.gba * (1.0 - 0.4 * afar));
  float leafy = 1.0;
  float grit = 0.0;
  // The pattern of bare rock, and the ways that its two axes run.
  vec4 blocks = vec4(0.0);
  vec2 strike = vec2(1.0, 0.0);
  vec3 upSlope = vec3(0.0, 1.0, 0.0);
  #ifdef CLOSE
  // On a steep face the patterns hang upright, or they would be stretched.
  bool isSteep = level < 0.75;
  if (isSteep && abs(lean.x) > abs(lean.y)) strike = strike.yx;
  vec2 at = isSteep ? vec2(dot(metres, strike), facts.y) : metres;
  bool hasTrees = tile.z < WITH_TREES;
  vec4 near = texture(closer, hasTrees ? at / 16.0 : metres / 256.0, slantBias) - 0.502;
  if (!hasTrees) crowns = near;
  else {
    // The last level of tiles is seen from far closer than its texels allow.
    #ifdef HIGH
    vec4 nearest = texture(grain, at.yx * 1.5, slantBias) - 0.502;
    // The wind ripples sand, a hand's breadth apart. Whole waves fit the grain's period, so tiles meet.
    float sandy = smoothstep(0.56, 0.66, colour.r) * (1.0 - smoothstep(0.52, 0.62, colour.b)) * smoothstep(0.75, 0.85, level) * (1.0 - smoothstep(0.02, 0.08, length(fwidth(at))));
    float stony = (1.0 - sandy) * (1.0 - cover.r) * smoothstep(0.85, 1.05, colour.r / colour.g) * smoothstep(-0.45, 0.25, near.r + detail.r) * smoothstep(0.75, 0.9, level);
    // The wind carves snow into sastrugi: long drifts with a sharp edge.
    vec4 drifts = texture(grain, vec2(at.x + at.y, at.x - at.y) * vec2(1.0 / 32.0, 1.0 / 12.8)) - 0.502;
    float onDrift = drifts.a + 0.1 * nearest.a + 0.15 * near.a;
    nearest.gb += cover.r * (vec2(0.42, -0.42) * (smoothstep(0.04, 0.05, onDrift) - smoothstep(0.05, 0.22, onDrift)) + 0.8 * nearest.gb);
    blocks = 0.6 * (texture(rock, at / 8.0, slantBias) - 0.502);
    nearest.rgb += stony * vec3(2.2, 9.0, 9.0) * (texture(gravel, at / 4.0, slantBias).rbg - 0.502);
    nearest.gb += sandy * 2.2 * sin(6.2831853 * fract(dot(at, vec2(5.0, 3.0))) + 1.5 * nearest.a + 14.0 * detail.r + 2.0 * near.r);
    #else
    vec4 nearest = 0.3 * near.agba;
    #endif
    detail = (0.6 - 0.35 * cover.r) * (detail + near) + vec4(0.0, 0.4 * nearest.bg, 0.0);
    grit = 1.3 * nearest.r;
    leafy = 0.55;
  }
    #ifdef HIGH
  blocks += 0.7 * (1.0 - smoothstep(0.75, 0.95, level)) * (texture(rock, at / 512.0) - 0.502) + texture(rock, at / vec2(51.2, 64.0)) - 0.502;
  // On a cliff, the blocks take the place of the details that it would stretch.
  detail = mix(detail, vec4(0.6 * blocks.r + 0.4 * detail.r, mix(0.5 * level, 0.9, smoothstep(100.0, 600.0, tile.z)) * detail.gba), cover.g);
  if (isSteep) upSlope = vec3(-level * lean / length(lean), length(lean));
    #endif
  #endif
  // Where a texel is all one thing, the pattern has no say. From orbit, edges are as soft as the mixtures that they stand for.
  float sharpness = mix(5.0, 1.3, smoothstep(2e3, 5e4, tile.z));
  vec3 doubt = 3.0 * cover.rgb * (1.0 - cover.rgb) * min(0.25 * sharpness, 1.0);
  vec3 has = clamp((cover.rgb - 0.5 + doubt * vec3(-detail.r, detail.r, crowns.r)) * sharpness + 0.5, 0.0, 1.0);
  has.b *= leafy;

  float isPale = smoothstep(0.42, 0.68, colour.r);
  // Where grass is paler it is drier too.
  float isGreen = clamp(8.0 * (colour.g - colour.r), 0.0, 1.0);
  vec3 stone = mix(vec3(0.115, 0.113, 0.105), 0.9 * albedo, 0.6 - 0.3 * isPale) * max(1.0 + 2.3 * detail.a + 2.1 * blocks.a + 0.6 * grit, 0.15);
  vec3 soil = albedo * (1.0 + (0.95 - 0.75 * isPale) * (vec3(1.0 + 1.2 * isGreen, 1.0, 1.0) * detail.a + grit));
  // Between lush and parched, a texel is a patchwork of the two.
  float lushness = 10.0 * (colour.g - colour.r) - 0.3;
  soil *= 1.0 + vec3(-0.27, -0.13, -0.22) * (1.0 - afar) * smoothstep(-0.7, -0.2, lushness) * (1.0 - isPale) * (clamp(4.0 * (lushness + 2.6 * detail.r), -1.0, 1.0) - clamp(0.9 * lushness, -1.0, 1.0));
  soil = mix(soil, stone, has.g);
  soil = mix(soil, SNOW * (1.0 + 0.4 * grit), has.r);
  vec3 leaves = leafy < 1.0 ? LITTER * (1.0 + 2.0 * grit) : LEAVES + 0.56 * min(albedo, vec3(0.07, 0.1, 0.03));
  // Seen at a slant, a flat picture of the crowns blurs, where real ones would stand up. Coarser detail makes up for that.
  float slant = 1.0 - abs(normalize(toEye).z);
  soil = mix(soil, leaves * (1.0 + 1.7 * (crowns.a - 0.04 + 1.2 * slant * slant * detail.a)), has.b);
  float steep = 1.0 - level;
  float roughness = mix(mix(0.16 - 0.1 * isPale + 1.2 * steep, 1.3, has.g), 0.36, has.r);
  lean += mix(2.0 * roughness * detail.gb, 1.3 * crowns.gb, has.b);
  vec3 normal = normalize(vec3(lean, level) + 1.5 * has.g * (1.0 - has.r) * (blocks.g * vec3(strike, 0.0) + blocks.b * upSlope));

  float sunlit = smoothstep(-0.035, 0.035, max(toLight.z, 0.0) + 0.035 - mix(relief.z, relief.w, facts.z));
  // A high sun is shaded by plants and not by hills, so flecks of it get through.
  if (leafy < 1.0) sunlit = max(sunlit, max(cover.b, 0.75 * smoothstep(0.35, 0.6, toLight.z)) * smoothstep(0.1, 0.25, detail.r + 0.4 * grit + 0.3 * (toLight.z - 0.7)));
  // A low sun lights the sides of trees, which are seen best from its own side.
  float sides = has.b * (1.0 - toLight.z) * (0.2 + 0.28 * dot(normalize(toEye), toLight));
  float facing = max(dot(normal, toLight) + sides, 0.0) * sunlit;
  // The screen has few levels left near white, so the slopes of snow are shaded more strongly.
  facing *= mix(1.0, min(facing / max(toLight.z, 0.2), 1.15), 0.7 * has.r);
  // A valley sees less sky, but its sunlit side lights the other.
  float enclosed = 0.5 * (relief.z + relief.w + steep);
  vec3 fill = ambient * (1.55 - 0.55 * enclosed) + beam * soil * (0.7 * enclosed * max(toLight.z, 0.0));
  // Sunlit crowns glow, and light the floor under them.
  if (leafy < 1.0) fill += beam * cover.b * vec3(0.1, 0.11, 0.04);
  // Below the sea this is the sea bed, which only a depth error can bring into view.
  // A multisampled pixel on the waterline is shaded at its centre, which may lie just under it.
  bool isDrowned = facts.y < -0.02 - fwidth(facts.y);
  if (isDrowned) soil = SEA_BED;
  float lamps = cover.a * clamp(1.0 + 5.0 * (1.0 - cover.a) * (detail.r + detail.a), 0.0, 2.0);
  vec3 light = soil * (beam * facing + fill) + mix(vec3(0.9, 0.42, 0.12), vec3(1.0, 0.72, 0.4), cover.a) * (lamps * lamps * facts.x);
  // Outside the branch, where a GPU's choice of mipmap would be undefined.
  vec2 ripple = rippleAt();
  if (colour.a < 0.6 && !isDrowned) light = mix(water(albedo, ripple, beam, wind), light, smoothstep(0.4, 0.6, colour.a));
#else
  vec3 soil = albedo, normal = vec3(rippleAt(), 1.0);
  vec3 light = water(albedo, normal.xy, beam, wind);
#endif
#ifdef LAMP
  light += (soil + 0.03) * lampOn(fromLamp, mat3(modelMatrix) * normal);
#endif
  gl_FragColor = vec4(toScreen(light + added), 1.0);
}
