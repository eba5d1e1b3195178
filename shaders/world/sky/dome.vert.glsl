// Rings around the vertical, from just below the horizon to the top of the air and closest together
// at the horizon. From the ground that is the whole sky; from orbit, only the limb.

out vec3 colour;

void main() {
  vec3 up = normalize(roundEye);
  vec3 side = normalize(cross(up, abs(up.z) < 0.9 ? vec3(0.0, 0.0, 1.0) : vec3(1.0, 0.0, 0.0)));
  float turn = 6.2831853 * fract(position.x);
  vec3 level = side * cos(turn) + cross(up, side) * sin(turn);
  float ring = max(position.y * 36.0 - 1.0, 0.0) / 35.0;
  float angle = mix(horizonAngle, topOfAirAngle, ring * ring * mix(1.0, ring, step(3.0, topOfAirAngle)));
  vec3 direction = level * sin(angle) - up * cos(angle);

  vec2 amount = column(eyeHeight, -cos(angle));
  // The air that matters is where the ray is lowest, or a little way along a ray that only rises.
  float radius = RADIUS + eyeHeight;
  float ahead = max(radius * cos(angle), 0.0) + min(amount.x, 1e5);
  vec3 middle = roundEye + direction * ahead;
  float lowest = angle < 1.5707963 ? radius * sin(angle) - RADIUS : eyeHeight;
  colour = toScreen(glow(amount, direction, max(lowest, 0.0), dot(sun, normalize(middle))));

  // The first ring hangs behind the planet, so that no gap shows between the two.
  if (position.y < 0.01) direction = level * sin(0.97 * angle) - up * cos(0.97 * angle);
  gl_Position = projectionMatrix * vec4(mat3(viewMatrix) * (direction / ROUND), 1.0);
  gl_Position.z = 0.0;
}
