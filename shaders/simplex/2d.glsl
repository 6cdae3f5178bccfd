#pragma glslify: lineKey = require(../lib/key.glsl)
#pragma glslify: scatter = require(../lib/scatter.glsl)
#pragma glslify: corner2 = require(../lib/corner2.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)

// 2D simplex noise in [-1, 1].
float simplex2(vec2 p, uint seed) {
  const float SKEW = (sqrt(3.0) - 1.0) / 2.0;
  const float UNSKEW = (3.0 - sqrt(3.0)) / 6.0;
  vec2 skewed = p + (p.x + p.y) * SKEW;
  vec2 cell = floor(skewed);
  vec2 f = fract(skewed);
  vec2 d = f - (f.x + f.y) * UNSKEW;
  uint x = lineKey(cell.x, STRIDE_X, seed);
  uint y = lineKey(cell.y, STRIDE_Y, seed);
  uint x0 = scatter(x), x1 = scatter(x + STRIDE_X);
  uint y0 = scatter(y), y1 = scatter(y + STRIDE_Y);
  bool alongX = f.y < f.x;
  vec2 middle = alongX ? vec2(1.0, 0.0) - UNSKEW : vec2(0.0, 1.0) - UNSKEW;
  float sum = corner2(x0 * y0, d)
    + corner2((alongX ? x1 : x0) * (alongX ? y0 : y1), d - middle)
    + corner2(x1 * y1, d - (1.0 - 2.0 * UNSKEW));
  return sum * (102.33 / 1073741824.0);
}

#pragma glslify: export(simplex2)
