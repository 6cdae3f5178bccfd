#pragma glslify: lineWord = require(../lib/line.glsl)
#pragma glslify: corner2 = require(../lib/corner2.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)

// The hash of the corner `ahead` of `cell`. Corners lie on whole and half units, so both are doubled.
uint hashAt2(vec2 cell, vec2 ahead, uint seed, vec2 period) {
  return lineWord(cell.x, ahead.x, STRIDE_X, seed, 2.0 * period.x)
    * lineWord(cell.y, ahead.y, STRIDE_Y, seed, 2.0 * period.y);
}

// A unit is one edge along x and two rows of triangles along y. A period of 0 does not wrap.
// 2D simplex noise in [-1, 1] that repeats after whole periods.
float wrappingSimplex2(vec2 p, uint seed, vec2 period) {
  const float UNSKEW = (3.0 - sqrt(3.0)) / 6.0;
  vec2 skewed = p + p.y;
  vec2 cell = floor(skewed);
  vec2 f = fract(skewed);
  vec2 d = f - (f.x + f.y) * UNSKEW;
  vec2 doubled = vec2(cell.x + cell.x - cell.y, cell.y);
  vec2 middle = f.y < f.x ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
  vec2 toMiddle = vec2(2.0 * middle.x - middle.y, middle.y);
  float sum = corner2(hashAt2(doubled, vec2(0.0), seed, period), d)
    + corner2(hashAt2(doubled, toMiddle, seed, period), d - middle + UNSKEW)
    + corner2(hashAt2(doubled, vec2(1.0), seed, period), d - (1.0 - 2.0 * UNSKEW));
  return sum * (102.33 / 1073741824.0);
}

#pragma glslify: export(wrappingSimplex2)
