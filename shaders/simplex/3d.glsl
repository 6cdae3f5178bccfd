#pragma glslify: lineKey = require(../lib/key.glsl)
#pragma glslify: scatter = require(../lib/scatter.glsl)
#pragma glslify: corner3 = require(../lib/corner3.glsl)
#pragma glslify: contrast = require(../lib/contrast.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)
#pragma glslify: STRIDE_Z = require(../lib/stride-z.glsl)

// 3D simplex noise in [-1, 1].
float simplex3(vec3 p, uint seed) {
  const float SKEW = 1.0 / 3.0;
  const float UNSKEW = 1.0 / 6.0;
  vec3 skewed = p + (p.x + p.y + p.z) * SKEW;
  vec3 cell = floor(skewed);
  vec3 f = fract(skewed);
  vec3 d = f - (f.x + f.y + f.z) * UNSKEW;
  uint x = lineKey(cell.x, STRIDE_X, seed);
  uint y = lineKey(cell.y, STRIDE_Y, seed);
  uint z = lineKey(cell.z, STRIDE_Z, seed);
  uint x0 = scatter(x), x1 = scatter(x + STRIDE_X);
  uint y0 = scatter(y), y1 = scatter(y + STRIDE_Y);
  uint z0 = scatter(z), z1 = scatter(z + STRIDE_Z);
  // The path to the far corner takes the axes from the largest f to the smallest.
  vec3 wins = step(f.yzz, f.xxy);
  vec3 rank = vec3(wins.x + wins.y, 1.0 - wins.x + wins.z, 2.0 - wins.y - wins.z);
  uint hash1 = (rank.x > 1.5 ? x1 : x0) * (rank.y > 1.5 ? y1 : y0)
    * (rank.z > 1.5 ? z1 : z0);
  uint hash2 = (rank.x > 0.5 ? x1 : x0) * (rank.y > 0.5 ? y1 : y0)
    * (rank.z > 0.5 ? z1 : z0);
  float sum = corner3(x0 * y0 * z0, d)
    + corner3(hash1, d - step(1.5, rank) + UNSKEW)
    + corner3(hash2, d - step(0.5, rank) + 2.0 * UNSKEW)
    + corner3(x1 * y1 * z1, d - (1.0 - 3.0 * UNSKEW));
  return contrast(sum * (31.25 / 1073741824.0));
}

#pragma glslify: export(simplex3)
