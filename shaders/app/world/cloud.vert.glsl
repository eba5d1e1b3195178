// A tile of the sheet at the clouds' base. Light and air are worked out here, at the vertices.

// The place in the tile, from 0 to 1, and the height above the sea.
in vec3 place;

out vec4 chart;
out vec3 added;
// Sunlight and skylight, already dimmed by the air on the way to the eye.
out vec3 direct;
out vec3 ambient;
// East, north and up: the ways to the light and to the eye. The second is in metres.
out vec3 toLight;
out vec3 toEye;
// How far the eye is above the base, and the turns of the chart in a metre.
out vec2 scales;

void main() {
  vec3 offset = (modelMatrix * vec4(position, 1.0)).xyz - cameraPosition;
  vec3 up, transmitted;
  float height, side;
  lookThroughAir(offset, up, height, transmitted, added);
  float sunUp = dot(sun, up);
  // The eye opens up to a low sun for the ground's sake. Clouds still catch that sun in full, and would burn out.
  direct = keyLight(height + 0.4 * TALLEST_CLOUD, sunUp, side) * transmitted * max(pow(exposure, -0.6), 0.5);
  // Light that has scattered many times inside a cloud is paler than the low sun that it came from.
  direct = 1.1 * mix(direct, direct.ggg, 0.35);
  ambient = skylight(height, sunUp) * transmitted;
  chart = chartOf(up, modelMatrix[2].xyz);
  float turnsPerMetre;
  mat3 local = compassAt(up, turnsPerMetre);
  toLight = side * sun * local;
  toEye = -offset * local;
  scales = vec2(eyeHeight - place.z, turnsPerMetre);
  gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));
}
