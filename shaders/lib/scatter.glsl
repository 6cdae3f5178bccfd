// A random odd word for a line. A lattice point's hash is the product of its lines' words.
uint scatter(uint key) {
  return key * (key >> 16) | uint(1);
}

#pragma glslify: export(scatter)
