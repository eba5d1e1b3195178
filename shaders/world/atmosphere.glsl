// Single scattering in closed form, cheap enough to run at every vertex. Lengths are metres, in a
// space stretched along z so that the Earth is a sphere. Light is in units of a sunlit white surface.

uniform vec3 sun;
// The eye, in that space.
uniform vec3 roundEye;
uniform float eyeHeight;
uniform float skyBrightness;
// How far the eye has opened up to a low sun: 1 in the air, and less from space, where the day side is in view too.
uniform float adaptation;
// The angles from straight down to the horizon, and to the top of the air.
uniform float horizonAngle, topOfAirAngle;
uniform float hasAir;

const float RADIUS = 6378137.0;
const vec3 ROUND = vec3(1.0, 1.0, 1.00336409);
// Air, then haze.
const vec2 SCALE_HEIGHT = vec2(8000.0, 1300.0);
const vec3 AIR = vec3(4.6e-6, 11.4e-6, 28.0e-6);
const float HAZE = 0.8e-5;
// Makes the high sun white at sea level, as an eye would.
const vec3 WHITE_BALANCE = vec3(1.1, 1.17, 1.34);

// Metres of sea-level air and haze from a height out to space, along a rising ray whose cosine with
// the vertical is `up`: Chapman's function, through a rational fit of exp(y²)·erfc(y).
vec2 rising(float height, float up) {
  const vec2 ROOT = sqrt(0.5 * 3.14159265 * RADIUS / SCALE_HEIGHT);
  vec2 y = up * ROOT;
  return SCALE_HEIGHT * ROOT * 2.911 * exp(-max(height, 0.0) / SCALE_HEIGHT) / (1.911 * y + sqrt(y * y + 8.474));
}

// The same for any ray. One that falls first passes its lowest point, and is symmetric about it.
vec2 column(float height, float up) {
  vec2 own = rising(height, abs(up));
  float lowest = height - (RADIUS + height) * up * up / (1.0 + sqrt(max(1.0 - up * up, 0.0)));
  return up >= 0.0 ? own : 2.0 * rising(lowest, 0.0) - own;
}

vec3 opticalDepth(vec2 amount) {
  return AIR * amount.x + HAZE * amount.y;
}

// What is left of the sun at a height, where the cosine of its angle from the vertical is `up`.
vec3 sunlight(float height, float up) {
  float dip = sqrt(2.0 * max(height, 0.0) / RADIUS);
  return WHITE_BALANCE * exp(-opticalDepth(rising(height, max(up, 0.0)))) * smoothstep(-0.03, 0.03, up + dip);
}

// 0 by day, rising to 1 as the sun sinks from 22° to the horizon.
float lowSun(float sunUp) {
  return 1.0 - smoothstep(0.0, 0.38, sunUp);
}

// 1 until sunset, falling to 0 when the sun is 18° down and the sky is dark.
float twilight(float sunUp) {
  float left = clamp(1.0 + sunUp / 0.31, 0.0, 1.0);
  return left * left;
}

// The sun; or once it has set, a full moon opposite it, far brighter than the real one. `side` is 1 or -1 for those.
vec3 keyLight(float height, float sunUp, out float side) {
  const float MOONRISE = -0.08;
  // The eye opens up as the sun sinks, so a low sun looks golden, not dim.
  const vec3 GOLDEN = vec3(2.2, 1.8, 1.35);
  // The bright sky over the set sun still lights whatever faces it.
  const vec3 AFTERGLOW = vec3(0.55, 0.2, 0.1);
  side = sunUp < MOONRISE ? -1.0 : 1.0;
  vec3 beam = sunlight(height, side * sunUp);
  float low = lowSun(sunUp) * adaptation;
  vec3 sunlit = beam * mix(vec3(1.0), GOLDEN, low) + AFTERGLOW * low * low * smoothstep(0.0, 1.0, 1.0 - sunUp / MOONRISE);
  return side > 0.0 ? sunlit : beam * vec3(0.13, 0.17, 0.29) * smoothstep(0.0, 0.12, MOONRISE - sunUp);
}

// Light from the whole sky on level ground.
vec3 skylight(float up) {
  const vec3 DAY = vec3(0.168, 0.199, 0.265), DUSK = vec3(0.135, 0.145, 0.27), NIGHT = vec3(0.009, 0.013, 0.026);
  return mix(DAY, DUSK * adaptation, lowSun(up)) * twilight(up) + NIGHT;
}

// The light on the air around sunset. Thin air, overhead or before a hill, is lit blue from above.
// Thick air, at the horizon, is lit by the reddened sun: gold on its side, and rose on the other.
vec3 duskLight(float depth, float toSun, float sunUp) {
  const vec3 BLUE = vec3(0.34, 0.72, 1.25), ROSE = vec3(2.4, 0.85, 0.55), GOLD = vec3(2.5, 0.62, 0.13);
  float sunward = 0.5 + 0.5 * toSun;
  // After sunset the warm band sinks, and draws in towards the sun.
  float lingers = 0.1 + 0.2 * sunward;
  float reach = depth * (0.8 + 0.6 * sunward) * smoothstep(0.0, 1.0, (sunUp + lingers) / (lingers + 0.02));
  // Red comes in before blue goes out, so the way between them is through pink, not grey.
  vec3 warmth = reach * reach / (vec3(0.26, 0.45, 0.5) + reach * reach);
  return mix(BLUE, mix(ROSE, GOLD, sunward * warmth.g), warmth);
}

// Light that an amount of air sends along a ray, lit as it is where the sun's cosine is `sunUp`.
vec3 glow(vec2 amount, vec3 direction, float height, float sunUp) {
  const vec3 NIGHT = vec3(0.03, 0.036, 0.05);
  float toSun = dot(direction, sun);
  float forward = inversesqrt(1.55 - 1.48 * toSun);
  vec3 phased = AIR * amount.x * (0.2 + 0.11 * toSun * toSun) + HAZE * amount.y * (0.17 + 0.03 * forward * forward * forward);
  vec3 depth = opticalDepth(amount) + 1e-9;
  // Blue is scattered high up, where the sun is less reddened than it is near the ground.
  vec3 dayLight = mix(sunlight(height + 5000.0, sunUp), vec3(0.7, 0.85, 1.0), 0.45);
  float low = lowSun(sunUp);
  vec3 lit = mix(NIGHT, mix(dayLight, duskLight(depth.g, toSun, sunUp), low * low), twilight(sunUp));
  return skyBrightness * lit * phased / depth * (1.0 - exp(-depth));
}

// The air between the eye and a point `offset` from it.
void lookThroughAir(vec3 offset, out vec3 up, out float height, out vec3 transmitted, out vec3 added) {
  vec3 point = roundEye + offset * ROUND;
  float radius = length(point);
  up = point / radius;
  height = radius - RADIUS;
  float span = length(offset);
  vec3 direction = offset / max(span, 1e-6);
  float atEye = dot(direction, roundEye) / (RADIUS + eyeHeight);
  float atPoint = dot(direction, up);
  // The difference of two columns, taken in whichever direction rises.
  bool outward = atEye + atPoint > 0.0;
  vec4 ends = outward ? vec4(eyeHeight, atEye, height, atPoint) : vec4(height, -atPoint, eyeHeight, -atEye);
  vec2 amount = hasAir * clamp(column(ends.x, ends.y) - rising(ends.z, max(ends.w, 0.0)), 0.0, span);
  transmitted = exp(-opticalDepth(amount));
  added = glow(amount, direction, 0.0, dot(sun, up - direction * (min(0.5 * span, 5e4) / RADIUS)));
  // Thin air is let off lightly, for contrast; thick air still matches the sky at the horizon.
  added *= 1.0 - 0.55 * transmitted.g;
}
