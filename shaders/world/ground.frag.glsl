uniform sampler2D colours;
uniform sampler2D tilts;
uniform sampler2D grain;
uniform sampler2D rocks;
uniform vec3 sun;
uniform float adaptation;
uniform mat4 modelMatrix;

in vec2 texel;
in vec3 added;
in vec3 direct;
in vec3 ambient;
in float lightUp;
in float lightSide;
in float night;
in float elevation;
in vec3 toEye;
in vec3 vertical;
#ifdef CLOSE
in vec2 metres;
#endif
#ifdef LAMP
in vec3 fromLamp;
#endif

vec3 water(vec3 albedo, vec3 surface, vec3 toLight) {
  vec3 view = normalize(toEye);
  float grazing = 1.0 - max(dot(view, surface), 0.0);
  float fresnel = grazing * grazing;
  fresnel = 0.02 + 0.6 * fresnel * fresnel * grazing;
  // Waves spread the sun's image: the glint falls off with the slope that would mirror it.
  float spread = 1.0 + 70.0 * (1.0 - dot(normalize(view + toLight), surface));
  float glint = (0.16 + 3.0 * fresnel) / (spread * spread);
  // The sun's image sets with it. From space, that of our overbright moon would be a smear on the night side.
  glint *= lightSide > 0.0 ? clamp(0.3 + 30.0 * lightUp, 0.0, 1.0) : adaptation * adaptation;
  // Under a light less than 9° up, they also mirror the bright sky on its side.
  float sunward = 0.5 - 0.5 * dot(view, toLight);
  glint += fresnel * sunward * sunward * max(0.4 - 2.5 * lightUp, 0.0);
  return albedo * (direct * max(lightUp, 0.0) + ambient) + ambient * fresnel * vec3(1.3, 1.55, 1.6) + direct * glint;
}

void main() {
  vec4 colour = texture(colours, texel);
  vec3 albedo = colour.rgb * colour.rgb;
  vec3 toLight = sun * lightSide;
  vec3 surface = vertical;
  vec3 ripple = vec3(0.0);
  float mottle = 1.0;
#ifdef LAND
  vec4 tilt = texture(tilts, texel);
  vec3 lean = 2.0 * tilt.xyz - 1.004;
#endif
#ifdef CLOSE
  // The coarse grain fades with distance, before its repeats could be seen. Ground is mostly seen at a
  // slant, where the usual choice of mipmap would smear it.
  #ifdef LAND
  // On a steep face the pattern hangs upright, or it would be stretched.
  vec2 steep = abs(lean * mat3(modelMatrix)).xy;
  vec2 at = dot(steep, steep) < 0.45 ? metres : vec2(steep.x > steep.y ? metres.y : metres.x, elevation);
  float coarse = inversesqrt(1.0 + dot(toEye, toEye) * 2e-4);
  vec3 noise = texture(grain, at.yx / 2.0, -1.3).rgb - 0.5;
  vec3 soft = (texture(grain, at / 16.0, -1.3).rgb - 0.5) * coarse;
  // Here the alpha is the share of bare rock, in place of lamps.
  vec2 bent = at + 0.35 * soft.gb;
  vec3 rock = (texture(rocks, bent / 16.0, -1.3).rgb - 0.5) * coarse + 0.7 * (texture(rocks, bent.yx / 4.0, -1.3).rgb - 0.5);
  noise += mix(soft, 1.8 * rock, tilt.a);
  tilt.a = 0.0;
  #else
  vec3 noise = (texture(grain, metres / 128.0).rgb - 0.5) * inversesqrt(1.0 + dot(toEye, toEye) * 4e-7);
  noise += texture(grain, metres.yx / 2.0).rgb - 0.5;
  #endif
  ripple = modelMatrix[0].xyz * noise.g + modelMatrix[1].xyz * noise.b;
  surface = normalize(surface + 0.22 * ripple);
  // Snow and sand are smoother than rock and turf.
  mottle += (1.7 - 1.8 * colour.g) * noise.r;
#endif

#ifdef LAND
  float facing = max(lightUp + dot(lean + 0.4 * ripple, toLight), 0.0);
  // Below the sea this is the sea bed, which only a depth error can bring into view.
  bool drowned = elevation < -0.02;
  vec3 soil = drowned ? vec3(0.3, 0.22, 0.12) : albedo * mottle;
  vec3 light = soil * (direct * facing + ambient) + vec3(0.9, 0.5, 0.17) * (tilt.a * tilt.a * night);
  if (colour.a < 0.6 && !drowned) light = mix(water(albedo, surface, toLight), light, smoothstep(0.4, 0.6, colour.a));
#else
  vec3 light = water(albedo, surface, toLight);
#endif
#ifdef LAMP
  #ifdef LAND
  surface += lean;
  #endif
  light += (albedo * mottle + 0.03) * lampOn(fromLamp, surface);
#endif
  gl_FragColor = vec4(toScreen(light + added), 1.0);
}
