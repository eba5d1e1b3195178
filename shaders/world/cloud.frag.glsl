// The cover, the thickness, and the lean of the top along the tile's axes.
uniform sampler2D colours;

in vec2 texel;
in vec3 added;
in vec3 direct;
in vec3 ambient;
in float lightUp;
in float fromBelow;
in float visibility;
// This level's part in a change of level. The parts of all levels add up to 1.
in float share;
in vec2 toLight;

void main() {
  vec4 cloud = texture(colours, texel);
  vec2 lean = 4.0 * cloud.ba - 2.008;
  float facing = dot(lean, toLight) * inversesqrt(1.0 + dot(lean, lean));
  // Light soaks through a cloud, so its shade has no edge.
  float lit = clamp(0.41 + 0.46 * lightUp + 0.6 * facing, 0.0, 1.0);
  // Its creases lie in the shade of its heaps.
  float top = 0.72 * lit * lit * (0.35 + 1.05 * cloud.g);
  // A high sun shines through to the underside, and a low one rakes it.
  float underside = mix(0.25 + 0.2 * facing, 1.0, max(lightUp, 0.0)) * (0.95 - 0.7 * cloud.g);
  // Shade is lit by the blue sky overhead, more than by the paler horizon.
  vec3 light = direct * mix(top, underside, fromBelow) + ambient * vec3(0.7, 0.8, 0.95);
  // Layers multiply what they let through, so two levels together then cover just as much as one.
  float cover = 1.0 - pow(1.0 - cloud.r * min(visibility, 1.0), share);
  gl_FragColor = vec4(toScreen(light + added), cover);
}
