uniform sampler2D grain;
uniform sampler2D shadows;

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

void main() {
  vec2 shade = texture(shadows, shadowAt.xy).rg;
  float onGround = clamp(2.0 - 900.0 * shadowAt.z, 0.0, 1.0);
  float lit = mix(clamp(170.0 * (shadowAt.z - shade.r * shade.r) + 1.2, 0.0, 1.0), smoothstep(0.7, 0.3, shade.g), onGround);

  vec2 slabs = bands(finish.xy, vec2(0.975), fwidth(finish.xy) + 1e-4);
  float wear = 1.0 + finish.z * (texture(grain, finish.xy * 0.2).r - 0.5) - finish.w * (1.0 - slabs.x * slabs.y);
  vec3 light = (shaded + sunlit * lit) * wear;

  vec2 pixel = fwidth(window.xy) + 1e-4;
  vec2 pane = bands(window.xy, window.zw, pixel);
  // One number for each room, which fades to the average as rooms shrink below a pixel.
  vec2 cell = fract(floor(window.xy) * vec2(0.3183, 0.1367) + 0.17) * 23.0;
  float room = fract(cell.x * cell.y * (cell.x + cell.y));
  float blur = clamp(pixel.x + pixel.y - 0.7, 0.0, 1.0);
  float lamp = night * mix(step(0.62, room) * room, 0.16, 0.45 * blur);
  vec3 glass = mirrored * (0.75 + 0.5 * mix(room, 0.5, blur)) + vec3(0.5, 0.33, 0.14) * lamp;
  light = mix(light, glass, window.z > 0.0 ? pane.x * pane.y : 0.0);
#ifdef LAMP
  light += lampAlbedo * lampOn(fromLamp, vec3(0.0));
#endif
  gl_FragColor = vec4(toScreen(light + added), 1.0);
}
