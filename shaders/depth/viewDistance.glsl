uniform highp vec4 pdDecode;
uniform highp vec3 pdSlices[8];
// The depth between two stored values; 0 in a float buffer.
uniform highp float pdSpacing;
uniform highp float pdBackground;

// True where nothing has written depth.
bool isBackground(highp float depth) {
  return depth == pdBackground;
}

// Metres along the view axis.
highp float viewDistance(highp float depth) {
  if (pdDecode.x == 2.0) return pdDecode.y + pdDecode.z * depth;
  if (pdDecode.x == 1.0) return (exp2(depth * pdDecode.w) - pdDecode.z) / pdDecode.y;
  // Standard and reversed depth are one slice; a slice holds 1 / distance at each of its ends.
  highp float index = min(floor(depth * pdDecode.y), pdDecode.y - 1.0);
  highp float within = depth * pdDecode.y - index;
  highp vec2 ends = pdSlices[int(index)].xy;
  return 1.0 / max(ends.x * (1.0 - within) + ends.y * within, 1e-37);
}

// Metres from this depth to the next one that the buffer can hold.
highp float viewStep(highp float depth) {
  highp float spacing = pdSpacing > 0.0 ? pdSpacing : exp2(floor(log2(max(depth, 1e-30))) - 23.0);
  if (pdDecode.x == 2.0) return abs(pdDecode.z) * spacing;
  if (pdDecode.x == 1.0) return exp2(depth * pdDecode.w) * 0.6931472 * pdDecode.w / pdDecode.y * spacing;
  highp float z = viewDistance(depth);
  return z * pdSlices[int(min(depth * pdDecode.y, pdDecode.y - 1.0))].z * z * pdDecode.y * spacing;
}
