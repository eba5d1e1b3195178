uniform sampler2D grain;

in vec3 added;
in vec3 sunlit;
in vec3 shaded;
in vec4 window;
in vec4 surface;
in vec4 finish;
in vec3 lamplit;
in vec2 underLamps;
in vec3 farAt;
in vec4 nearAt;
in vec4 mirror;
#ifdef HIGH
uniform sampler2D closeness;
uniform sampler2D puffs;
in vec3 reflected;
in vec4 raking;
in vec3 inPlan;
#endif
#ifdef LAMP
in vec3 fromLamp;
in vec3 lampAlbedo;
#endif

// In metres, as in src/app/world/city/props.ts and castShadows.ts.
const float LAMP_SPACING = 30.0, LAMP_HEIGHT = 7.0, ENCLOSING = 3.0;

// How much of a pixel lies on a band `share` wide in the middle of each unit cell.
vec2 bands(vec2 at, vec2 share, vec2 pixel) {
  vec2 sharp = clamp((0.5 * share - abs(fract(at) - 0.5)) / pixel + 0.5, 0.0, 1.0);
  return mix(sharp, min(share, 1.0), clamp(2.0 * pixel - 0.5, 0.0, 1.0));
}

float chance(vec2 place) {
  vec2 cell = fract(floor(place) * vec2(0.3183, 0.1367) + 0.17) * 23.0;
  return fract(cell.x * cell.y * (cell.x + cell.y));
}

// How much of the key light and of the sky reaches this place.
vec2 exposure() {
  vec2 toEdge = 0.5 - abs(nearAt.xy - 0.5);
  float near = nearAt.w * smoothstep(0.02, 0.12, min(toEdge.x, toEdge.y));
  vec2 open = vec2(0.0, 1.0);
  if (sunlit.g > 0.0 && near > 0.0) open.x = near * lightThrough(nearShadows, nearAt.xyz);
#ifndef HIGH
  open.x += (1.0 - near) * lightAtTexel(farShadows, farAt);
#else
  if (sunlit.g > 0.0 && near < 1.0) open.x += (1.0 - near) * lightThrough(farShadows, farAt);
  open.y -= 0.95 * near * clamp(textureLod(closeness, inPlan.xy, 0.0).r - inPlan.z / ENCLOSING, 0.0, 0.6);
#endif
  return open;
}

// What is seen in glass and in paint. `wobble` tilts it a little, as no two panes are quite in one plane.
vec3 mirrored(float wobble, float sun) {
#ifdef HIGH
  vec3 ray = normalize(reflected + 0.035 * wobble);
  float cloud = smoothstep(0.62, 0.95, textureLod(puffs, 0.11 * ray.xy / (max(ray.z, 0.0) + 0.25), 1.0).r) * smoothstep(0.0, 0.15, ray.z);
  // The buildings across the street, which sink as the surface rises.
  float bearing = 7.0 * atan(ray.y, ray.x) + 0.05 * surface.x;
  float roofs = (0.12 + 0.3 * chance(vec2(bearing, 3.0))) * (1.0 - farAt.z / 70.0) - 0.1;
  vec3 seen = mix(skyAlong(ray), vec3(3.0, 2.9, 2.6), 0.7 * cloud);
  seen = mix(seen, vec3(0.95, 0.8, 0.62) * (0.4 + chance(vec2(bearing, 5.0))), (1.0 - smoothstep(-0.015, 0.015, ray.z - roofs)) * smoothstep(-0.25, -0.05, ray.z));
  return mirror.rgb * (seen + sun * 14.0 * pow(max(raking.z, 0.0), 260.0));
#else
  return mirror.rgb;
#endif
}

void main() {
  vec2 open = exposure();
  vec2 pixel = fwidth(surface.xy) + 1e-5;
  float tone = 1.0;
  // Each branch goes the same way over a whole face, so derivatives hold inside it.
  if (finish.x > 0.0) {
    vec4 coarse = texture(grain, surface.xy / 7.0) - 0.502;
    tone += finish.x * (0.7 * coarse.r + 0.45 * coarse.a);
#ifdef HIGH
    vec4 fine = texture(grain, surface.yx * 1.7) - 0.502;
    tone += finish.x * 1.2 * fine.r;
    // Rain streaks a wall, and grime gathers at its foot.
    if (abs(raking.w) < 0.05) tone *= (1.0 + 0.3 * (texture(grain, surface.xy * vec2(0.09, 0.008)).a - 0.6)) * (1.0 - 0.2 / (1.0 + surface.y * surface.y));
    open.x *= 1.0 + min(finish.x + 0.3, 0.8) * dot(1.6 * fine.bg + 0.5 * coarse.gb, raking.xy);
#endif
  }
  if (finish.y > 0.0) {
    vec2 at = surface.xy / surface.zw, size = pixel / surface.zw;
    // Courses are staggered, but a roof's tiles run straight down it, and are round.
    bool isTiled = surface.z < surface.w;
    if (!isTiled) at.x += 0.5 * floor(at.y);
    vec2 piece = bands(at, 1.0 - (isTiled ? vec2(0.07, 0.03) : vec2(0.016)) / surface.zw, size);
    tone *= (1.0 - finish.y * (1.0 - piece.x * piece.y)) * (1.0 + 0.42 * finish.y * (chance(at) - 0.5) * clamp(1.5 - 2.0 * max(size.x, size.y), 0.0, 1.0));
  }
  vec3 light = shaded * open.y + sunlit * open.x;
  if (lamplit.r > 0.0) {
    // Far off, a pool keeps its light but spreads over the pixel.
    float spread = LAMP_HEIGHT + 0.5 * max(pixel.x, pixel.y);
    vec2 aside = vec2((fract(underLamps.x / LAMP_SPACING + 0.5) - 0.5) * LAMP_SPACING, underLamps.y) / spread;
    float falloff = 1.0 / (1.0 + dot(aside, aside));
    light += lamplit * (falloff * falloff * mix(falloff, 1.0, min(0.3 * max(pixel.x, pixel.y), 1.0)) + 0.012);
  }
  light *= tone;
  if (finish.z > 0.5) light = mix(light, mirrored(0.0, open.x), min(0.55 * mirror.a, 0.4));
  if (window.z > 0.0) {
    vec2 size = fwidth(window.xy) + 1e-4;
    vec2 pane = bands(window.xy, window.zw, size);
    // One number for each room. As rooms shrink to a pixel it gives way to one for each suite, then to the average.
    float blur = clamp(2.0 * max(size.x, size.y) - 0.5, 0.0, 1.0);
    float room = mix(chance(window.xy), 0.5, blur);
    // Narrow windows have shutters beside them, and some rooms a blind.
    if (window.z < 0.35) light *= 1.0 - vec3(0.82, 0.66, 0.7) * bands(window.xy, window.zw * vec2(2.0, 1.0), size).x * pane.y;
    float blind = (1.0 - blur) * step(1.25 - 0.9 * fract(7.0 * room), fract(window.y)) * step(0.001, size.y);
    vec3 glass = mirrored(room - 0.5, open.x) * mirror.a * (0.85 + 0.3 * room) + shaded * (0.04 + 0.4 * blind);
#ifdef HIGH
    // A shop has shelves of goods, a little way behind its window.
    if (window.y < 0.0) {
      vec2 shelves = (window.xy + 0.12 * vec2(dot(reflected.xy, vec2(0.7)), reflected.z)) * vec2(11.0, 6.0);
      float goods = step(fract(shelves.y), 0.25 + 0.5 * chance(shelves)) * step(0.2, fract(shelves.x)) * step(0.3, room);
      glass += (0.006 + 0.024 * goods * chance(shelves + 5.0) * (1.0 - blur)) * vec3(1.4, 0.7 + 0.4 * chance(shelves + 9.0), 0.3 + 0.4 * chance(shelves + 31.0));
    }
#endif
    if (finish.w > 0.0) {
      float suite = mix(chance(window.xy / vec2(7.0, 3.0) + 40.0), 0.5, clamp(0.6 * size.y - 0.5, 0.0, 1.0));
      float busy = window.y < 0.0 ? 0.85 : 0.6 * suite * suite;
      glass += (window.y < 0.0 ? 9.0 * glass + 0.05 : vec3(0.7)) * vec3(1.0, 0.57, 0.19) * finish.w * mix(step(1.0 - busy, room) * room * (1.0 - 0.5 * blind), 0.6 * busy, blur);
    }
    light = mix(light, glass, pane.x * pane.y);
  }
#ifdef LAMP
  light += lampAlbedo * lampOn(fromLamp, vec3(0.0));
#endif
  gl_FragColor = vec4(toScreen(light + added), 1.0);
}
