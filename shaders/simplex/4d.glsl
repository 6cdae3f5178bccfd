#pragma glslify: lineKey = require(../lib/key.glsl)
#pragma glslify: scatter = require(../lib/scatter.glsl)
#pragma glslify: slope4 = require(../lib/slope4.glsl)
#pragma glslify: contrast = require(../lib/contrast.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)
#pragma glslify: STRIDE_Z = require(../lib/stride-z.glsl)
#pragma glslify: STRIDE_W = require(../lib/stride-w.glsl)

// A fourth power, as in 2D, would leave spots.
// One corner's share.
float corner4(uint hash, vec4 d) {
  float falloff = max(0.5 - dot(d, d), 0.0);
  return falloff * falloff * falloff * slope4(hash, d);
}

// 4D simplex noise in [-1, 1].
float simplex4(vec4 p, uint seed) {
  const float SKEW = (sqrt(5.0) - 1.0) / 4.0;
  const float UNSKEW = (5.0 - sqrt(5.0)) / 20.0;
  vec4 skewed = p + (p.x + p.y + p.z + p.w) * SKEW;
  vec4 cell = floor(skewed);
  vec4 f = fract(skewed);
  vec4 d = f - (f.x + f.y + f.z + f.w) * UNSKEW;
  uint x = lineKey(cell.x, STRIDE_X, seed);
  uint y = lineKey(cell.y, STRIDE_Y, seed);
  uint z = lineKey(cell.z, STRIDE_Z, seed);
  uint w = lineKey(cell.w, STRIDE_W, seed);
  uint x0 = scatter(x), x1 = scatter(x + STRIDE_X);
  uint y0 = scatter(y), y1 = scatter(y + STRIDE_Y);
  uint z0 = scatter(z), z1 = scatter(z + STRIDE_Z);
  uint w0 = scatter(w), w1 = scatter(w + STRIDE_W);
  // The path to the far corner takes the axes from the largest f to the smallest.
  vec3 xWins = step(f.yzw, f.xxx);
  vec3 wins = step(f.zww, f.yyz);
  vec4 rank = vec4(xWins.x + xWins.y + xWins.z, 1.0 - xWins)
    + vec4(0.0, wins.x + wins.y, 1.0 - wins.x + wins.z, 2.0 - wins.y - wins.z);
  uint hash1 = (rank.x > 2.5 ? x1 : x0) * (rank.y > 2.5 ? y1 : y0)
    * (rank.z > 2.5 ? z1 : z0) * (rank.w > 2.5 ? w1 : w0);
  uint hash2 = (rank.x > 1.5 ? x1 : x0) * (rank.y > 1.5 ? y1 : y0)
    * (rank.z > 1.5 ? z1 : z0) * (rank.w > 1.5 ? w1 : w0);
  uint hash3 = (rank.x > 0.5 ? x1 : x0) * (rank.y > 0.5 ? y1 : y0)
    * (rank.z > 0.5 ? z1 : z0) * (rank.w > 0.5 ? w1 : w0);
  float sum = corner4(x0 * y0 * z0 * w0, d)
    + corner4(hash1, d - step(2.5, rank) + UNSKEW)
    + corner4(hash2, d - step(1.5, rank) + 2.0 * UNSKEW)
    + corner4(hash3, d - step(0.5, rank) + 3.0 * UNSKEW)
    + corner4(x1 * y1 * z1 * w1, d - (1.0 - 4.0 * UNSKEW));
  return contrast(sum * (33.61 / 1073741824.0));
}

#pragma glslify: export(simplex4)
