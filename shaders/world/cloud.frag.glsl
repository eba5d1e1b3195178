// The cover, the thickness, and the lean of the top along the tile's axes.
uniform sampler2D colours;

in vec2 texel;
in vec3 added;
in vec3 direct;
in vec3 ambient;
in float lightUp;
in float fromBelow;
in float visibility;
in vec2 toLight;

void main() {
  vec4 cloud = texture(colours, texel);
  vec2 lean = 4.0 * cloud.ba - 2.008;
  float facing = (lightUp + dot(lean, toLight)) * inversesqrt(1.0 + dot(lean, lean));
  // Light soaks through a cloud, so its far side is dim but not dark. Its creases lie in the shade of its heaps.
  float soaked = max(0.35 + 0.65 * facing, 0.0);
  float top = (0.05 + 0.66 * soaked * soaked * soaked) * (0.55 + 0.65 * cloud.g);
  float underside = (0.25 + 0.75 * max(lightUp, 0.0)) * (0.95 - 0.7 * cloud.g);
  vec3 light = direct * mix(top, underside, fromBelow) + ambient * mix(0.6, 0.9, fromBelow);
  gl_FragColor = vec4(toScreen(light + added), cloud.r * visibility);
}
