// Between the depth that a frame left, read through viewDistance.glsl, and what stock three.js would have written.
uniform highp sampler2D depths;
// That frame's lens (see Lens.ts), or zeros if its depth is stock depth already.
uniform vec4 heldLens;
uniform vec4 viewport;
// One step of the destination's buffer, and how much too far depth is handed over: in those steps, and in its own.
uniform vec3 stockStep;

float tiltOf(vec4 lens) {
  return dot(lens.xy, 2.0 * (gl_FragCoord.xy - viewport.xy) / viewport.zw - 1.0);
}

float toStock(float depth) {
  if (heldLens.w == 0.0) return depth;
  if (isBackground(depth)) return 1.0;
  float shortOfOne = -0.5 * (tiltOf(heldLens) + heldLens.z + heldLens.w / viewDistance(depth + (2.0 * pdBackground - 1.0) * stockStep.z));
  // However far a surface is, it must not read as sky; and a driver may round the last few steps up to 1.
  return 1.0 - clamp(shortOfOne - stockStep.x * stockStep.y, 4.0 * stockStep.x, 1.0);
}
