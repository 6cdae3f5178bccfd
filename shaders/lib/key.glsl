// Numbers a lattice line along one axis. The next line's key is this one plus `stride`.
uint lineKey(float cell, uint stride, uint seed) {
  return (uint(int(cell)) + seed * stride) * stride;
}

#pragma glslify: export(lineKey)
