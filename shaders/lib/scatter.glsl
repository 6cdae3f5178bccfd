// A line's random word. A point's hash is the product of its lines'.
uint scatter(uint key) {
  return key * (key >> 16) | uint(1);
}

#pragma glslify: export(scatter)
