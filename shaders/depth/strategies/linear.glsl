float pdDepth(float z) {
  return (z - pdRange.x) / (pdRange.y - pdRange.x);
}
