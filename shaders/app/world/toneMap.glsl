// From linear light to the screen: a soft shoulder, and a square root in place of the sRGB curve.
vec3 toScreen(vec3 light) {
  vec3 exposed = 2.3 * max(light, 0.0);
  return sqrt(1.06 * exposed * (exposed + 0.62) / (exposed * (exposed + 0.8) + 1.0));
}
