in vec4 facing;
// The square root of the albedo, and the finish: see src/app/world/city/paints.ts.
in vec4 paint;
// The place among the window bays, and the share of a bay that is glass.
in vec4 bay;
// Metres along the nearest row of lamps and across it, and 1 if it has any.
in vec3 street;

// The mesh's origin in the city.
uniform vec3 origin;
uniform float pixelAngle;

// All light is as it reaches the eye, through the air.
out vec3 added;
out vec3 sunlit;
out vec3 shaded;
out vec4 window;
// Metres along the surface and up it, and the size of its slabs, stones or tiles.
out vec4 surface;
// The strength of its grain, the darkness of its joints, its gloss, and how far it is night.
out vec4 finish;
// What a lamp would add straight beneath it, and the place among the lamps.
out vec3 lamplit;
out vec2 underLamps;
out vec3 farAt;
// The fourth part is how far the near map counts.
out vec4 nearAt;
out vec4 mirror;
#ifdef HIGH
// The ray as the surface mirrors it.
out vec3 reflected;
// The light's slope across the surface and up it, its cosine with that ray, and how level the surface is.
out vec4 raking;
// The place in the map of closeness.
out vec3 inPlan;
#endif
#ifdef LAMP
uniform mat4 toLamp;
out vec3 fromLamp;
out vec3 lampAlbedo;
#endif

const int LAMP_FINISH = 1, GLOSS = 2, LAWN = 6;
// For each finish: the size of its pieces in metres, the strength of its grain, and the darkness of its joints.
const vec4 FINISHES[12] = vec4[](
  vec4(0.0), vec4(0.0), vec4(0.0),
  vec4(0.0, 0.0, 0.3, 0.0), vec4(0.0, 0.0, 0.7, 0.0), vec4(0.0, 0.0, 0.85, 0.0), vec4(0.0, 0.0, 1.5, 0.0),
  vec4(0.9, 0.6, 0.45, 0.42), vec4(0.3, 0.2, 0.6, 0.55), vec4(1.1, 0.46, 0.5, 0.42), vec4(0.24, 0.42, 0.9, 0.7), vec4(9.0, 0.075, 0.15, 0.6));

void main() {
  vec3 offset = (modelMatrix * vec4(position, 1.0)).xyz - cameraPosition;
  vec3 up, transmitted;
  float height, side;
  lookThroughAir(offset, up, height, transmitted, added);
  float sunUp = dot(sun, up);
  vec3 direct = keyLight(height, sunUp, side);
  vec3 normal = facing.xyz;
  vec3 toSun = sun * mat3(modelMatrix), toLight = side * toSun;
  // The ground and other walls add about as much again as the sky gives, and take the edge off its blue.
  vec3 sky = skylight(height, sunUp);
  sky += sky.g * vec3(0.85, 0.72, 0.5);
  float night = 1.0 - smoothstep(-0.06, 0.06, sunUp);

  int kind = int(paint.a * 255.0 + 0.5);
  vec3 albedo = paint.rgb * paint.rgb * transmitted;
  // Streets see less sky than roofs do, and walls get warm light off the ground.
  float open = street.z > 0.0 ? min(0.74 + position.z / 70.0, 1.0) : 1.0;
  vec3 bounce = direct * max(sunUp, 0.0) * vec3(0.17, 0.135, 0.08) * (1.0 - 0.62 * max(normal.z, 0.0));
  // Around sunset the sky is far brighter on the sun's side. That light is broad, so it casts no shadows.
  vec3 afterglow = vec3(1.5, 0.7, 0.3) * sky.g * (1.0 - smoothstep(0.0, 0.3, sunUp)) * smoothstep(-0.14, 0.0, sunUp);
  bounce += afterglow * max(0.2 + 0.8 * dot(normal, toSun), 0.0);
  shaded = albedo * ((sky * (0.72 + 0.28 * normal.z) + bounce) * open + (kind == LAMP_FINISH ? 0.2 + 1.6 * night : 0.0));
  float lit = max(dot(normal, toLight), 0.0);
  sunlit = albedo * direct * lit;
  lamplit = albedo * vec3(1.9, 1.15, 0.5) * night * street.z * (kind == LAWN ? 0.35 : 1.0) * (normal.z > 0.5 ? step(position.z, 4.0) : 0.45 * max(1.0 - position.z / 22.0, 0.0));
  underLamps = street.xy;

  bool isLevel = abs(normal.z) > 0.985;
  vec3 across = isLevel ? vec3(1.0, 0.0, 0.0) : normalize(vec3(-normal.y, normal.x, 0.0));
  vec3 upward = cross(normal, across);
  surface = vec4(isLevel ? street.xy : vec2(dot(position, across), position.z / max(upward.z, 0.1)), FINISHES[kind].xy);
  // Glass that slopes, as a car's does, has no lit room behind it.
  finish = vec4(FINISHES[kind].zw, float(kind == GLOSS), abs(normal.z) < 0.05 ? night : 0.0);
#ifndef HIGH
  // In a pixel this many metres wide, no grain or joint could be made out.
  if (length(offset) * pixelAngle > 0.7) finish.xy = vec2(0.0);
#endif
  window = bay;

  vec3 place = origin + position, ray = normalize(offset) * mat3(modelMatrix);
  // Each place is moved out by about a texel, or it would shade itself.
  float texel = 1.0 / float(textureSize(farShadows, 0).x);
  farAt = inShadowMap(farAxes[0], farAxes[1], place + 7500.0 * texel * vec3(normal.xy, 0.12));
  nearAt = vec4(inShadowMap(nearAxes[0], nearAxes[1], place + 420.0 * texel * vec3(normal.xy, 0.3 + 0.3 * normal.z)), nearFocus.z);
  float grazing = 1.0 - abs(dot(ray, normal));
  // The sky's colour, and the share of it that glass sends back. Coated glass, as on a tower, mirrors more.
  mirror = vec4((sky + afterglow * max(0.3 + dot(reflect(ray, normal), toSun), 0.0)) * transmitted, 0.15 + 0.6 * grazing * grazing * grazing);
  if (bay.w > 0.7 && kind == GLOSS) mirror = vec4(mirror.rgb * (0.25 + paint.rgb), mirror.a + 0.2);
  if (bay.w > 0.0 && normal.z > 0.05) mirror.rgb *= 0.3 + paint.rgb;
#ifdef HIGH
  reflected = reflect(ray, normal);
  raking = vec4(vec2(dot(toLight, across), dot(toLight, upward)) / (lit + 0.3), dot(reflected, toLight), normal.z);
  inPlan = inShadowMap(nearAxes[2], nearAxes[3], place + 0.25 * normal);
#else
  mirror.rgb *= skyAlong(reflect(ray, normal));
#endif
#ifdef LAMP
  fromLamp = (toLamp * vec4(offset, 1.0)).xyz;
  lampAlbedo = albedo;
#endif
  gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));
}
