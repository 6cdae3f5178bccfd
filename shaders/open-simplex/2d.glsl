#pragma glslify: lineWord = require(../lib/line.glsl)
#pragma glslify: slope2 = require(../lib/slope2.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)

// One corner's share. It reaches as far as the neighbouring corners.
float wideCorner2(uint hash, vec2 units) {
  vec2 d = units * vec2(sqrt(2.0 / 3.0), sqrt(2.0));
  float falloff = max(2.0 / 3.0 - dot(d, d), 0.0);
  float squared = falloff * falloff;
  return squared * squared * slope2(hash, d);
}

// Every other row of the triangles' corners makes a grid of rectangles.
float rectangles(vec2 p, uint seed, vec2 period) {
  vec2 cell = floor(p);
  vec2 f = fract(p);
  uint x0 = lineWord(cell.x, 0.0, STRIDE_X, seed, period.x);
  uint x1 = lineWord(cell.x, 1.0, STRIDE_X, seed, period.x);
  uint y0 = lineWord(cell.y, 0.0, STRIDE_Y, seed, period.y);
  uint y1 = lineWord(cell.y, 1.0, STRIDE_Y, seed, period.y);
  float low = wideCorner2(x0 * y0, f) + wideCorner2(x1 * y0, f - vec2(1.0, 0.0));
  float high = wideCorner2(x0 * y1, f - vec2(0.0, 1.0)) + wideCorner2(x1 * y1, f - 1.0);
  return low + high;
}

// A unit is one edge along x and two rows of triangles along y. A period of 0 does not wrap.
// 2D OpenSimplex noise in [-1, 1].
float openSimplex2(vec2 p, uint seed, vec2 period) {
  float sum = rectangles(p, seed, period) + rectangles(p + 0.5, seed + uint(1831565813), period);
  return sum * (19.18 / 1073741824.0);
}

#pragma glslify: export(openSimplex2)
