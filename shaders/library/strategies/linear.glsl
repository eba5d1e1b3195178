float pdDepth(float z) {
  return (z - pdNear) / (pdFar - pdNear);
}
