uniform sampler2D source;
uniform vec3 colours[4];
in vec2 inPane;

// Right pixels are dimmed, so that the picture stays readable behind the others.
void main() {
  int verdict = int(255.0 * texture(source, inPane).r + 0.5);
  gl_FragColor = verdict == 0 ? vec4(0.04, 0.05, 0.07, 0.68) : vec4(colours[verdict - 1], verdict == 3 ? 0.6 : 1.0);
}
