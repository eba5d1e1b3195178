// pdDecode.y is near, and pdDecode.z is far - near.

highp float pdDistanceAt(highp float depth) {
  return pdDecode.y + pdDecode.z * depth;
}

highp float pdMetresPerDepth(highp float depth) {
  return abs(pdDecode.z);
}
