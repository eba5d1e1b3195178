// The air, after Hillaire (2020). Its light, with all orders of scattering, comes from a baked table: see
// src/app/world/sky/air.ts. The amount of air along a ray has a closed form, so a few steps at each vertex are enough.
// Lengths are metres, in a space stretched along z so that the Earth is a sphere. Light is in units of a white surface
// under the noon sun, as the eye is then exposed.

uniform vec3 sun;
// The eye, in that space.
uniform vec3 roundEye;
uniform float eyeHeight;
// How far the eye has opened up to a low sun. The moon and the lamps are not scaled by it.
uniform float exposure;
// The angles from straight down to the horizon, and to the top of the air.
uniform float horizonAngle, topOfAirAngle;
// 1, or 0 with the atmosphere hidden.
uniform float hasAir;

// three.js's `common` chunk has it too, and the benchmark's stock renderer adds that.
#ifndef PI
#define PI 3.14159265
#endif
const float RADIUS = 6378137.0;
const vec3 ROUND = vec3(1.0, 1.0, 1.00336409);
// Makes the high sun white at sea level, as an eye would.
const vec3 WHITE_BALANCE = vec3(1.12, 1.17, 1.28);
const int SUNLIGHT = 0, MULTIPLE_SCATTERING = 1, SKYLIGHT = 2;
// Under this cosine of the sun, a full moon opposite it takes over. It is far brighter than the real one.
const float MOONRISE = -0.08;
const vec3 MOONLIGHT = vec3(0.11, 0.15, 0.25), NIGHT_SKYLIGHT = vec3(0.024, 0.034, 0.062), NIGHT_GLOW = vec3(0.012, 0.017, 0.028);

#ifdef LOCAL_LIGHT
// The table's three parts where the mesh stands.
uniform vec3 localLight[3];
#else
uniform sampler2D airTable;
#endif

// A part of the table, at a height where the cosine of the sun's angle from the vertical is `sunUp`.
vec3 lightAt(int part, float height, float sunUp) {
#ifdef LOCAL_LIGHT
  vec3 light = localLight[part];
#else
  vec2 at = vec2(0.5 + 0.5 * sign(sunUp) * sqrt(abs(sunUp)), sqrt(clamp(height / TOP_OF_AIR, 0.0, 1.0)));
  vec3 light = textureLod(airTable, (at * (TABLE - 1.0) + vec2(0.5, 0.5 + float(part) * TABLE.y)) / (TABLE * vec2(1.0, 3.0)), 0.0).rgb;
#endif
  return exposure * WHITE_BALANCE * light;
}

// From far out the day side is in view, and the eye sees less of the night.
float nightVision() {
  return mix(1.0, 0.16, smoothstep(1e5, 2e6, eyeHeight));
}

// The sun, or once it has set, the moon. `side` is 1 or -1 for those.
vec3 keyLight(float height, float sunUp, out float side) {
  side = sunUp < MOONRISE ? -1.0 : 1.0;
  return lightAt(SUNLIGHT, height, sunUp) + nightVision() * MOONLIGHT * smoothstep(0.0, 0.12, MOONRISE - sunUp);
}

// Light from the whole sky on level ground.
vec3 skylight(float height, float sunUp) {
  return lightAt(SKYLIGHT, height, sunUp) + nightVision() * NIGHT_SKYLIGHT;
}

// Metres of sea-level air and haze from a height out to space, along a rising ray whose cosine with
// the vertical is `up`: Chapman's function, through a rational fit of exp(y²)·erfc(y).
vec2 rising(float height, float up) {
  const vec2 ROOT = sqrt(0.5 * PI * RADIUS / SCALE_HEIGHT);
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
  return RAYLEIGH * amount.x + HAZE * amount.y;
}

// The air that a ray has passed on its way from space to `along` metres past its closest approach to the Earth's centre.
vec2 airBefore(float closestSquared, float along) {
  float radius = sqrt(closestSquared + along * along);
  vec2 own = rising(radius - RADIUS, abs(along) / radius);
  return along < 0.0 ? own : 2.0 * rising(sqrt(closestSquared) - RADIUS, 0.0) - own;
}

// The air on the last `span` metres of a ray that ends at `end`. Steps are shortest where the air is thickest.
void march(vec3 end, vec3 direction, float span, int steps, out vec3 transmitted, out vec3 added) {
  float last = dot(end, direction);
  vec3 closest = end - last * direction;
  float closestSquared = dot(closest, closest);
  float inAir = sqrt(max((RADIUS + TOP_OF_AIR) * (RADIUS + TOP_OF_AIR) - closestSquared, 0.0));
  float first = min(max(last - span, -inAir), last);
  float thickest = clamp(0.0, first, last);
  vec2 roots = vec2(-sqrt(thickest - first), sqrt(last - thickest));

  float toSun = dot(direction, sun);
  // Rayleigh's phase function, and Henyey and Greenstein's with g = 0.72, each times π.
  float forward = inversesqrt(1.518 - 1.44 * toSun);
  vec2 phase = vec2(0.1875 * (1.0 + toSun * toSun), 0.03 + 0.106 * forward * forward * forward);

  transmitted = vec3(1.0);
  added = vec3(0.0);
  float from = first;
  vec2 before = airBefore(closestSquared, from);
  for (int i = 1; i <= steps; i++) {
    float root = mix(roots.x, roots.y, float(i) / float(steps));
    float to = thickest + root * abs(root);
    vec2 after = airBefore(closestSquared, to);
    vec2 amount = hasAir * clamp(after - before, 0.0, to - from + 1.0);
    vec3 depth = opticalDepth(amount) + 1e-9;
    vec3 kept = exp(-depth);
    // The light is taken nearer to the thicker end of the step, or to the eye if little gets through.
    float along = mix(from, to, (to < 0.0 ? 0.8 : 0.4) * (0.35 + 0.65 * kept.g));
    float radius = sqrt(closestSquared + along * along);
    float sunUp = (dot(sun, closest) + along * toSun) / radius;
    vec3 single = (RAYLEIGH * amount.x * phase.x + HAZE * amount.y * phase.y) / depth * lightAt(SUNLIGHT, radius - RADIUS, sunUp);
    added += transmitted * (1.0 - kept) * (single + PI * lightAt(MULTIPLE_SCATTERING, radius - RADIUS, sunUp) + nightVision() * NIGHT_GLOW);
    transmitted *= kept;
    from = to;
    before = after;
  }
}

#if defined(LOCAL_LIGHT) || !defined(HIGH)
const int AIR_STEPS = 1;
#else
const int AIR_STEPS = 4;
#endif

// The air between the eye and a point `offset` from it.
void lookThroughAir(vec3 offset, out vec3 up, out float height, out vec3 transmitted, out vec3 added) {
  vec3 point = roundEye + offset * ROUND;
  float radius = length(point);
  up = point / radius;
  height = radius - RADIUS;
  float span = length(offset);
  march(point, offset / max(span, 1e-6), span, AIR_STEPS, transmitted, added);
  // As a photographer would, thin air is let off lightly, for contrast. Thick air still matches the sky at the horizon.
  // From high up, where haze is no longer a cue to distance, it is let off more.
  float aloft = smoothstep(1e3, 1.4e4, eyeHeight);
  float lifted = mix(0.42, mix(0.92, 0.8, smoothstep(1e5, 5e5, eyeHeight)), aloft) * transmitted.g;
  added *= 1.0 - lifted;
  transmitted = mix(transmitted, vec3(1.0), aloft * lifted);
}

// 0 while the light is in the east, and 1 while it is in the west. It chooses between a place's two horizons.
float eveningShare(vec3 toLight, vec3 up) {
  return (1.0 - smoothstep(-0.25, 0.25, dot(toLight, normalize(vec3(-up.y, up.x, 1e-6)))));
}
