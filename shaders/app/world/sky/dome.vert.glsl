// Rings around the vertical, from just below the horizon to the top of the air and closest together
// at the horizon. From the ground that is the whole sky; from orbit, only the limb.

out vec3 colour;

// As in Sky.ts.
const float RINGS = 56.0;
#ifdef HIGH
const int SKY_STEPS = 20;
#else
const int SKY_STEPS = 8;
#endif
// A clear sky is shown a little brighter than it is, as a camera would show it. The horizon is left to match the land.
const float SKY_GAIN = 1.35;

void main() {
  vec3 up = normalize(roundEye);
  // The meridians start at the sun, and lie closest together near it.
  vec3 side = normalize(sun - up * dot(sun, up) + vec3(1e-4, 2e-4, 0.0));
  side = normalize(side - up * dot(side, up));
  float turn = 2.0 * PI * fract(position.x) - 0.55 * sin(2.0 * PI * position.x);
  vec3 level = side * cos(turn) + cross(up, side) * sin(turn);
  float ring = max(position.y * RINGS - 1.0, 0.0) / (RINGS - 1.0);
  float angle = mix(horizonAngle, topOfAirAngle, ring * ring * mix(1.0, 0.25 + 0.75 * ring, step(3.0, topOfAirAngle)));
  vec3 direction = level * sin(angle) - up * cos(angle);

  // The ray ends where it leaves the air. That is worked out from its closest approach, since the eye may be far away.
  float radius = RADIUS + eyeHeight;
  float closest = radius * sin(angle);
  float onward = sqrt(max((RADIUS + TOP_OF_AIR - closest) * (RADIUS + TOP_OF_AIR + closest), 0.0));
  vec3 end = closest * (up * sin(angle) + level * cos(angle)) + onward * direction;
  vec3 transmitted, added;
  march(end, direction, radius * cos(angle) + onward, SKY_STEPS, transmitted, added);
  colour = toScreen(added * mix(1.0, SKY_GAIN, transmitted.g));

  // The first ring hangs behind the planet, so that no gap shows between the two.
  if (position.y < 0.01) direction = level * sin(0.97 * angle) - up * cos(0.97 * angle);
  gl_Position = projectionMatrix * vec4(mat3(viewMatrix) * (direction / ROUND), 1.0);
  gl_Position.z = 0.0;
}
