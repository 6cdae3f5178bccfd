// Numbers a lattice line. The next is `stride` more.
uint lineKey(float cell, uint stride, uint seed) {
  return (uint(int(cell)) + seed * stride) * stride;
}

#pragma glslify: export(lineKey)
