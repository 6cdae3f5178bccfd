#pragma glslify: lineWord = require(../lib/line.glsl)
#pragma glslify: slope3 = require(../lib/slope3.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)
#pragma glslify: STRIDE_Z = require(../lib/stride-z.glsl)

// One corner's share. It reaches as far as the neighbouring corners.
float wideCorner3(uint hash, vec3 d) {
  float falloff = max(0.75 - dot(d, d), 0.0);
  float squared = falloff * falloff;
  return squared * squared * slope3(hash, d);
}

// The two corners of a cube's edge along x. `rest` is the hash of the other axes.
float wideEdge(uint x0, uint x1, uint rest, vec3 d) {
  return wideCorner3(x0 * rest, d) + wideCorner3(x1 * rest, d - vec3(1.0, 0.0, 0.0));
}

// The lattice is two grids of cubes, each at the centres of the other.
float cubes(vec3 p, uint seed, vec3 period) {
  vec3 cell = floor(p);
  vec3 f = fract(p);
  uint x0 = lineWord(cell.x, 0.0, STRIDE_X, seed, period.x);
  uint x1 = lineWord(cell.x, 1.0, STRIDE_X, seed, period.x);
  uint y0 = lineWord(cell.y, 0.0, STRIDE_Y, seed, period.y);
  uint y1 = lineWord(cell.y, 1.0, STRIDE_Y, seed, period.y);
  uint z0 = lineWord(cell.z, 0.0, STRIDE_Z, seed, period.z);
  uint z1 = lineWord(cell.z, 1.0, STRIDE_Z, seed, period.z);
  float low = wideEdge(x0, x1, y0 * z0, f) + wideEdge(x0, x1, y1 * z0, f - vec3(0.0, 1.0, 0.0));
  float high = wideEdge(x0, x1, y0 * z1, f - vec3(0.0, 0.0, 1.0))
    + wideEdge(x0, x1, y1 * z1, f - vec3(0.0, 1.0, 1.0));
  return low + high;
}

// A period of 0 does not wrap.
// 3D OpenSimplex noise in [-1, 1].
float openSimplex3(vec3 p, uint seed, vec3 period) {
  float sum = cubes(p, seed, period) + cubes(p + 0.5, seed + uint(1831565813), period);
  return sum * (9.04 / 1073741824.0);
}

#pragma glslify: export(openSimplex3)
