// Red is the cover, green the thickness.
uniform sampler2D colours;

in vec2 texel;
in vec3 added;
in vec3 direct;
in vec3 ambient;
in vec3 state;

void main() {
  vec2 cloud = texture(colours, texel).rg;
  float brightness = mix(0.62 + 0.4 * cloud.g, 0.95 - 0.75 * cloud.g, state.y);
  vec3 light = brightness * (direct * (0.25 + 0.75 * max(state.x, 0.0)) + ambient);
  gl_FragColor = vec4(toScreen(light + added), cloud.r * state.z);
}
