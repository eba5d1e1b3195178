// The triangles of src/app/world/planet/PlantMesh.ts.

// The way that the leaves here face on the whole, and how far that is turned towards the eye.
in vec4 facing;
// The square root of the leaves' albedo, and how open this place is to the sky.
in vec4 paint;
// The sines of the morning's and the evening's horizon.
in vec4 horizons;

uniform bool isInCity;
// The mesh's origin in the city.
uniform vec3 origin;

centroid out vec2 texel;
out vec3 added;
out vec3 leaf;
// Both are already dimmed by the air on the way to the eye.
out vec3 direct;
out vec3 ambient;
#ifdef LAMP
uniform mat4 toLamp;
out vec3 fromLamp;
#endif

void main() {
  vec3 offset = (modelMatrix * vec4(position, 1.0)).xyz - cameraPosition;
  vec3 up, transmitted;
  float height, side;
  lookThroughAir(offset, up, height, transmitted, added);
  float sunUp = dot(sun, up);
  direct = keyLight(height, sunUp, side) * transmitted;
  vec3 toLight = side * sun;
  float lightUp = side * sunUp;
  if (isInCity) {
    direct *= lightAtTexel(farShadows, inShadowMap(farAxes[0], farAxes[1], origin + position));
  } else {
    float horizon = mix(horizons.x, horizons.y, eveningShare(toLight, up));
    direct *= smoothstep(-0.035, 0.035, max(lightUp, 0.0) + 0.035 - horizon);
    float turnsPerMetre, wind;
    vec4 chart = chartOfShadow(up, height, eyeHeight, toLight, modelMatrix[2].xyz, turnsPerMetre);
    direct *= throughClouds(chart, PENUMBRA * turnsPerMetre, wind);
  }

  vec3 ray = normalize(offset);
  float crown = dot(mat3(modelMatrix) * facing.xyz - facing.w * ray, toLight);
  // Leaves let light through, so the far side of a crown is dim and not dark, and it glows against the sun.
  float glow = 0.25 * paint.a * pow(max(dot(ray, toLight), 0.0), 3.0);
  direct *= clamp(0.26 + 0.8 * crown, 0.22, 1.0) * mix(0.3, 1.0, smoothstep(0.1, 0.8, paint.a)) + glow;
  // Inside a crown, the sky's light has come through leaves, and most of it from the sun's side.
  vec3 sky = skylight(height, sunUp);
  ambient = mix(sky.g * vec3(2.2, 2.2, 1.0), 1.6 * sky, paint.a * paint.a) * (0.95 + 0.45 * crown) * transmitted;
  leaf = paint.rgb * paint.rgb;
  texel = uv;
#ifdef LAMP
  fromLamp = (toLamp * vec4(offset, 1.0)).xyz;
#endif
  gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));
}
