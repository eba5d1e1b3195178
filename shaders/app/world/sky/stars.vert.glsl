out vec3 colour;

void main() {
  float brightness = length(position);
  vec3 direction = position / brightness;
  vec3 up = normalize(roundEye);
  // No star shows beside sunlit ground, until that ground is a small part of the view.
  float daylight = smoothstep(-0.2, -0.02, dot(sun, up)) * (1.0 - smoothstep(1e6, 2e7, eyeHeight)) * hasAir;
  vec3 tint = mix(vec3(1.0, 0.86, 0.72), vec3(0.78, 0.87, 1.0), fract(brightness * 917.0));
  // From space, even thin air at the limb outshines a star.
  float glare = mix(1.0, 300.0, smoothstep(2e4, 7e4, eyeHeight));
  colour = tint * brightness * (1.0 - daylight) * exp(-hasAir * glare * opticalDepth(column(eyeHeight, dot(direction, up))));
  gl_PointSize = brightness > 0.6 ? 2.0 : 1.0;
  gl_Position = projectionMatrix * vec4(mat3(viewMatrix) * direction, 1.0);
  gl_Position.z = 0.0;
}
