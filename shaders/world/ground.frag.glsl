uniform sampler2D colours;
uniform sampler2D tilts;
uniform sampler2D grain;
uniform vec3 sun;
uniform mat4 modelMatrix;

in vec2 texel;
in vec3 added;
in vec3 direct;
in vec3 ambient;
in vec3 state;
in vec3 toEye;
in vec3 vertical;
#ifdef CLOSE
in vec2 metres;
#endif
#ifdef LAMP
in vec3 fromLamp;
#endif

#ifdef LAND
const float FADE = 3e-5;
#else
const float FADE = 4e-7;
#endif

void main() {
  vec4 colour = texture(colours, texel);
  vec3 albedo = colour.rgb * colour.rgb;
  vec3 view = normalize(toEye);
  vec3 surface = vertical;
  vec3 ripple = vec3(0.0);
  float mottle = 1.0;
#ifdef CLOSE
  // The coarse grain fades with distance, before its repeats could be seen.
  vec3 noise = (texture(grain, metres / 128.0).rgb - 0.5) * inversesqrt(1.0 + dot(toEye, toEye) * FADE);
  noise += texture(grain, metres.yx / 2.0).rgb - 0.5;
  ripple = modelMatrix[0].xyz * noise.g + modelMatrix[1].xyz * noise.b;
  surface = normalize(surface + 0.22 * ripple);
  mottle += 1.3 * noise.r;
#endif

  float grazing = 1.0 - max(dot(view, surface), 0.0);
  float fresnel = grazing * grazing;
  fresnel = 0.02 + 0.6 * fresnel * fresnel * grazing;
  // Waves spread the sun's image: the glint falls off with the slope that would mirror it.
  float spread = 1.0 + 70.0 * (1.0 - dot(normalize(view + sun), surface));
  float glint = (0.16 + 3.0 * fresnel) / (spread * spread);
  vec3 light = albedo * (direct * max(state.x, 0.0) + ambient) + ambient * fresnel * vec3(1.3, 1.55, 1.6) + direct * glint;

#ifdef LAND
  vec4 tilt = texture(tilts, texel);
  float facing = max(state.x + dot(2.0 * tilt.xyz - 1.004 + 0.3 * ripple, sun), 0.0);
  // Below the sea this is the sea bed, which only a depth error can bring into view.
  bool drowned = state.z < -0.02;
  vec3 soil = drowned ? vec3(0.3, 0.22, 0.12) : albedo * mottle;
  vec3 land = soil * (direct * facing + ambient) + vec3(0.9, 0.5, 0.17) * (tilt.a * tilt.a * state.y);
  light = mix(light, land, drowned ? 1.0 : smoothstep(0.4, 0.6, colour.a));
#endif
#ifdef LAMP
  #ifdef LAND
  surface += 2.0 * tilt.xyz - 1.004;
  #endif
  light += (albedo * mottle + 0.03) * lampOn(fromLamp, surface);
#endif
  gl_FragColor = vec4(toScreen(light + added), 1.0);
}
