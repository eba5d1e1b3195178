// Land, sea and cloud tiles. Light and air are worked out here, at the vertices.

// The place in the tile, from 0 to 1, and the height above the sea.
in vec3 place;
// The tile's corner in the grain texture, its side in metres, and its texture's side in texels.
uniform vec4 tile;

out vec2 texel;
out vec3 added;
// Sunlight and skylight, already dimmed by the air on the way to the eye.
out vec3 direct;
out vec3 ambient;
// The cosine of the sun's or the moon's angle from the vertical.
out float lightUp;
#ifdef CLOUD
uniform float opacity;
// 1 if the eye is under the cloud, and how much of the cloud shows.
out float fromBelow;
out float visibility;
out float share;
// The way to the light along the tile's own axes.
out vec2 toLight;
#else
// 1 under the sun, and -1 under the moon, which is opposite it.
out float lightSide;
// How bright lamps are, and the height above the sea.
out float night;
out float elevation;
out vec3 toEye;
out vec3 vertical;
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
  float height;
  lookThroughAir(offset, up, height, transmitted, added);
#ifdef CLOUD
  // Light that is scattered twice gives back most of the blue that the air takes, so far clouds are white, not tan.
  transmitted = mix(transmitted, transmitted.ggg, 0.7);
#endif
  float sunUp = dot(sun, up);
  float side;
  direct = keyLight(height, sunUp, side) * transmitted;
  ambient = skylight(sunUp) * transmitted;
  texel = (place.xy * (tile.w - 1.0) + 0.5) / tile.w;
  lightUp = side * sunUp;
#ifdef CLOUD
  // Seen from below, thick cloud is darker; and it thins out as the eye passes through it.
  fromBelow = smoothstep(-300.0, 300.0, place.z - eyeHeight);
  visibility = smoothstep(20.0, 400.0, abs(eyeHeight - place.z));
  share = opacity;
  // The sheet is flat, but a real heap seen at a slant shows its shaded foot on the near side, and its bright crown
  // on the far side. Leaning the light away from the eye draws that.
  toLight = ((side * sun + 0.75 * normalize(offset)) * mat3(modelMatrix)).xy;
  // Towards a low sun the two add up, and would make the cloud glitter.
  toLight /= max(length(toLight), 1.0);
#else
  lightSide = side;
  night = (1.0 - smoothstep(-0.1, 0.02, sunUp)) * transmitted.r;
  elevation = place.z;
  toEye = -offset;
  vertical = up;
#endif
#ifdef CLOSE
  metres = tile.xy + place.xy * tile.z;
#endif
#ifdef LAMP
  fromLamp = (toLamp * vec4(offset, 1.0)).xyz;
#endif
  gl_Position = projectionMatrix * (modelViewMatrix * vec4(position, 1.0));
}
