#pragma glslify: lineKey = require(./key.glsl)
#pragma glslify: scatter = require(./scatter.glsl)

// The word of the lattice line `ahead` of `cell`.
uint lineWord(float cell, float ahead, uint stride, uint seed, float period) {
  uint endless = lineKey(cell, stride, seed) + uint(int(ahead)) * stride;
  uint wrapped = lineKey(floor(mod(cell + 0.5 + ahead, period)), stride, seed);
  return scatter(period > 0.0 ? wrapped : endless);
}

#pragma glslify: export(lineWord)
