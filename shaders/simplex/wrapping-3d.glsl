#pragma glslify: lineWord = require(../lib/line.glsl)
#pragma glslify: corner3 = require(../lib/corner3.glsl)
#pragma glslify: contrast = require(../lib/contrast.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)
#pragma glslify: STRIDE_Z = require(../lib/stride-z.glsl)

// The hash of the corner that `steps` lead to. Corners lie on whole and half units, so all is doubled.
uint hashAt3(vec3 doubled, vec3 steps, uint seed, vec3 period) {
  vec3 ahead = steps.yxx + steps.zzy - steps;
  return lineWord(doubled.x, ahead.x, STRIDE_X, seed, 2.0 * period.x)
    * lineWord(doubled.y, ahead.y, STRIDE_Y, seed, 2.0 * period.y)
    * lineWord(doubled.z, ahead.z, STRIDE_Z, seed, 2.0 * period.z);
}

// The lattice is turned to lie along the axes, as in psrdnoise. A period of 0 does not wrap.
// 3D simplex noise in [-1, 1] that repeats after whole periods.
float wrappingSimplex3(vec3 p, uint seed, vec3 period) {
  const float UNSKEW = 1.0 / 6.0;
  vec3 skewed = p.yxx + p.zzy;
  vec3 cell = floor(skewed);
  vec3 f = fract(skewed);
  vec3 d = f - (f.x + f.y + f.z) * UNSKEW;
  vec3 doubled = cell.yxx + cell.zzy - cell;
  vec3 wins = step(f.yzz, f.xxy);
  vec3 rank = vec3(wins.x + wins.y, 1.0 - wins.x + wins.z, 2.0 - wins.y - wins.z);
  vec3 first = step(1.5, rank), second = step(0.5, rank);
  float sum = corner3(hashAt3(doubled, vec3(0.0), seed, period), d)
    + corner3(hashAt3(doubled, first, seed, period), d - first + UNSKEW)
    + corner3(hashAt3(doubled, second, seed, period), d - second + 2.0 * UNSKEW)
    + corner3(hashAt3(doubled, vec3(1.0), seed, period), d - (1.0 - 3.0 * UNSKEW));
  return contrast(sum * (31.25 / 1073741824.0));
}

#pragma glslify: export(wrappingSimplex3)
