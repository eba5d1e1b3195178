uniform sampler2D grain;
uniform sampler2D shadows;
uniform vec4 shadowArea;
uniform sampler2D propShadows;
uniform vec3 propArea;
uniform vec3 propFocus;

in vec3 added;
in vec3 sunlit;
in vec3 shaded;
in vec3 mirrored;
in vec4 window;
in vec3 shadowAt;
in vec4 finish;
in float night;
#ifdef LAMP
in vec3 fromLamp;
in vec3 lampAlbedo;
#endif

// How much of a pixel lies on a band `share` wide in the middle of each unit cell.
vec2 bands(vec2 at, vec2 share, vec2 pixel) {
  vec2 sharp = clamp((0.5 * share - abs(fract(at) - 0.5)) / pixel + 0.5, 0.0, 1.0);
  return mix(sharp, min(share, 1.0), clamp(2.0 * pixel - 0.5, 0.0, 1.0));
}

// How much of the key light and of the sky reaches this place.
vec2 exposure() {
  vec2 shade = textureLod(shadows, (shadowAt.xy - shadowArea.xy) * shadowArea.z, 0.0).rg;
  float onGround = clamp(2.0 - 2.25 * shadowAt.z, 0.0, 1.0);
  float aloft = clamp(170.0 * (shadowAt.z / shadowArea.w - shade.r * shade.r) + 1.2, 0.0, 1.0);
  vec2 open = vec2(mix(aloft, 1.0 - smoothstep(0.3, 0.7, shade.g), onGround), 1.0);
  if (shadowAt.z < 0.4 && propFocus.z > 0.0) {
    vec2 at = (shadowAt.xy - propArea.xy) * propArea.z;
    float strength = propFocus.z * clamp((100.0 - distance(shadowAt.xy, propFocus.xy)) / 30.0, 0.0, 1.0);
    vec2 props = textureLod(propShadows, at, 0.0).rg;
    if (at == fract(at)) open *= 1.0 - strength * vec2(smoothstep(0.1, 0.7, props.r), 0.7 * props.g);
  }
  return open;
}

float chance(vec2 place) {
  vec2 cell = fract(floor(place) * vec2(0.3183, 0.1367) + 0.17) * 23.0;
  return fract(cell.x * cell.y * (cell.x + cell.y));
}

void main() {
#ifdef WILD
  vec3 light = shaded + sunlit;
#else
  vec2 open = exposure();
  vec3 light = shaded * open.y + sunlit * open.x;
#endif
  // Each branch goes the same way over a whole face, so derivatives hold inside it.
  if (finish.z > 0.0) {
    vec2 slabs = bands(finish.xy, vec2(0.975), fwidth(finish.xy) + 1e-4);
    light *= 1.0 + finish.z * (texture(grain, finish.xy * 0.2).r - 0.5) - finish.w * (1.0 - slabs.x * slabs.y);
  }
  if (window.z > 0.0) {
    vec2 pixel = fwidth(window.xy) + 1e-4;
    vec2 pane = bands(window.xy, window.zw, pixel);
    // One number for each room. As rooms shrink to a pixel it gives way to one for each suite, then to the average.
    float blur = clamp(2.0 * max(pixel.x, pixel.y) - 0.5, 0.0, 1.0);
    float room = mix(chance(window.xy), 0.5, blur);
    vec3 glass = mirrored * (0.75 + 0.5 * room);
    if (night > 0.0) {
      float suite = mix(chance(window.xy / vec2(7.0, 3.0) + 40.0), 0.5, clamp(0.6 * pixel.y - 0.5, 0.0, 1.0));
      float busy = 0.7 * suite * suite;
      glass += vec3(0.95, 0.5, 0.13) * night * mix(step(1.0 - busy, room) * room, 0.6 * busy, blur);
    }
    light = mix(light, glass, pane.x * pane.y);
  }
#ifdef LAMP
  light += lampAlbedo * lampOn(fromLamp, vec3(0.0));
#endif
  gl_FragColor = vec4(toScreen(light + added), 1.0);
}
