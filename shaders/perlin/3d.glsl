#pragma glslify: lineKey = require(../lib/key.glsl)
#pragma glslify: scatter = require(../lib/scatter.glsl)
#pragma glslify: rise2 = require(../lib/rise2.glsl)
#pragma glslify: contrast = require(../lib/contrast.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)
#pragma glslify: STRIDE_Z = require(../lib/stride-z.glsl)

// Lower bits give z the same variance as x and y.
float rise3(uint hash, vec3 d) {
  return rise2(hash, d.xy) + float(int(hash * uint(256))) * (0.5 * d.z);
}

// Blends the two corners of a cell's edge along x. `rest` is the hash of the other axes.
float edge3(uint x0, uint x1, uint rest, vec3 d, float fade) {
  return mix(rise3(x0 * rest, d), rise3(x1 * rest, d - vec3(1.0, 0.0, 0.0)), fade);
}

// 3D Perlin noise in [-1, 1].
float perlin3(vec3 p, uint seed) {
  vec3 cell = floor(p);
  vec3 f = fract(p);
  vec3 fade = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
  uint x = lineKey(cell.x, STRIDE_X, seed);
  uint y = lineKey(cell.y, STRIDE_Y, seed);
  uint z = lineKey(cell.z, STRIDE_Z, seed);
  uint x0 = scatter(x), x1 = scatter(x + STRIDE_X);
  uint y0 = scatter(y), y1 = scatter(y + STRIDE_Y);
  uint z0 = scatter(z), z1 = scatter(z + STRIDE_Z);
  float e00 = edge3(x0, x1, y0 * z0, f, fade.x);
  float e10 = edge3(x0, x1, y1 * z0, f - vec3(0.0, 1.0, 0.0), fade.x);
  float e01 = edge3(x0, x1, y0 * z1, f - vec3(0.0, 0.0, 1.0), fade.x);
  float e11 = edge3(x0, x1, y1 * z1, f - vec3(0.0, 1.0, 1.0), fade.x);
  // Centring the diamond once, after blending, is cheaper than at every corner.
  vec2 centre = (f.xy - fade.xy) * 1073741824.0;
  float value = mix(mix(e00, e10, fade.y), mix(e01, e11, fade.y), fade.z) - centre.x - centre.y;
  return contrast(value * (0.9659 / 1073741824.0));
}

#pragma glslify: export(perlin3)
