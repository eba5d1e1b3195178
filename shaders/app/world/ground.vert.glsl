// Land and sea tiles. Light and air are worked out here, at the vertices.

// The place in the tile, from 0 to 1, and the height above the sea.
in vec3 place;
// The tile's corner in the grain, its side in metres, and its textures' side in texels.
uniform vec4 tile;
// Which quarter of the pattern of details it has.
uniform vec2 detailCorner;
uniform float pixelAngle;

// The place in the tile's textures, and in the pattern of details.
out vec4 texel;
out vec3 added;
// Sunlight and skylight, already dimmed by the air on the way to the eye.
out vec3 direct;
out vec3 ambient;
// Along the tile's x axis made level, across that, and up: the ways to the sun or the moon, and to the eye in metres.
out vec3 toLight;
out vec3 toEye;
// How bright lamps are, the height above the sea, the share of the evening's horizon, and the strength of the glint.
out vec4 facts;
#ifdef HIGH
out vec4 shadowChart;
out float shadowBlur;
#endif
#ifdef CLOSE
out vec2 metres;
#endif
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
  ambient = skylight(height, sunUp) * transmitted;

  vec3 across = normalize(cross(up, modelMatrix[0].xyz));
  mat3 local = mat3(cross(across, up), across, up);
  toLight = side * sun * local;
  toEye = -offset * local;
  // From space, the image of our overbright moon would be a smear on the night side.
  float glint = side > 0.0 ? 1.0 : 1.0 - smoothstep(1e4, 1e5, eyeHeight);
  texel = vec4((place.xy * (tile.w - 1.0) + 0.5) / tile.w, 0.5 * (detailCorner + place.xy));
  facts = vec4((1.0 - smoothstep(-0.1, 0.02, sunUp)) * transmitted.r, place.z, eveningShare(side * sun, up), glint);

  float turnsPerMetre;
  vec4 chart = chartOfShadow(up, height, eyeHeight, side * sun, modelMatrix[2].xyz, turnsPerMetre);
  // A root tile may hold a pole, where the chart has no one range.
  if (tile.z > 6e6) chart.w = 0.0;
  float pixel = pixelAngle * length(offset);
#ifdef HIGH
  shadowChart = chart;
  shadowBlur = (pixel + PENUMBRA) * turnsPerMetre;
#else
  // Vertices are about so many pixels apart.
  float wind;
  direct *= throughClouds(chart, (12.0 * pixel + PENUMBRA) * turnsPerMetre, wind);
#endif
#ifdef CLOSE
  metres = tile.xy + place.xy * tile.z;
#endif
#ifdef LAMP
  fromLamp = (toLamp * vec4(offset, 1.0)).xyz;
#endif
  gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));
}
