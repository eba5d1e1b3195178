// See scripts/bake/foliage.js.
uniform sampler2D foliage;

centroid in vec2 texel;
in vec3 added;
in vec3 leaf;
in vec3 direct;
in vec3 ambient;
#ifdef LAMP
in vec3 fromLamp;
#endif

const vec3 BARK = vec3(0.125, 0.11, 0.08), PETALS = vec3(0.55, 0.46, 0.16);

void main() {
  vec4 picture = texture(foliage, texel);
  vec3 albedo = mix(leaf * mix(vec3(0.75, 0.92, 1.0), vec3(1.5, 1.14, 0.86), picture.b), BARK, picture.g);
  albedo = mix(albedo, PETALS, smoothstep(0.7, 0.9, picture.b));
  vec3 light = albedo * (direct * 1.7 * picture.r * (0.25 + picture.r) + ambient * (0.2 + 1.6 * picture.r));
#ifdef LAMP
  light += albedo * picture.r * lampOn(fromLamp, vec3(0.0));
#endif
  if (picture.a < CUT_OFF) discard;
  gl_FragColor = vec4(toScreen(light + added), 1.0);
}
