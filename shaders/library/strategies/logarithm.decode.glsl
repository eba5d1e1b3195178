// pdDecode.y is c, pdDecode.z the offset, and pdDecode.w is log2(c * far + offset).

highp float pdDistanceAt(highp float depth) {
  return (exp2(depth * pdDecode.w) - pdDecode.z) / pdDecode.y;
}

highp float pdMetresPerDepth(highp float depth) {
  const highp float ln2 = 0.6931472;
  return exp2(depth * pdDecode.w) * ln2 * pdDecode.w / pdDecode.y;
}
