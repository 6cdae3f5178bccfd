#pragma glslify: lineWord = require(../lib/line.glsl)
#pragma glslify: ease = require(../lib/ease.glsl)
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

// A period of 0 does not wrap. Quality 0 is linear, 1 cubic and 2 quintic.
// 3D Perlin noise in [-1, 1].
float perlin3(vec3 p, uint seed, vec3 period, float quality) {
  float scale = quality < 0.5 ? 0.941 : quality < 1.5 ? 0.958 : 0.9659;
  vec3 cell = floor(p);
  vec3 f = fract(p);
  vec3 fade = vec3(ease(f.x, quality), ease(f.y, quality), ease(f.z, quality));
  uint x0 = lineWord(cell.x, 0.0, STRIDE_X, seed, period.x);
  uint x1 = lineWord(cell.x, 1.0, STRIDE_X, seed, period.x);
  uint y0 = lineWord(cell.y, 0.0, STRIDE_Y, seed, period.y);
  uint y1 = lineWord(cell.y, 1.0, STRIDE_Y, seed, period.y);
  uint z0 = lineWord(cell.z, 0.0, STRIDE_Z, seed, period.z);
  uint z1 = lineWord(cell.z, 1.0, STRIDE_Z, seed, period.z);
  float e00 = edge3(x0, x1, y0 * z0, f, fade.x);
  float e10 = edge3(x0, x1, y1 * z0, f - vec3(0.0, 1.0, 0.0), fade.x);
  float e01 = edge3(x0, x1, y0 * z1, f - vec3(0.0, 0.0, 1.0), fade.x);
  float e11 = edge3(x0, x1, y1 * z1, f - vec3(0.0, 1.0, 1.0), fade.x);
  // Centring the diamond once, after blending, is cheaper than at every corner.
  vec2 centre = (f.xy - fade.xy) * 1073741824.0;
  float value = mix(mix(e00, e10, fade.y), mix(e01, e11, fade.y), fade.z) - centre.x - centre.y;
  return contrast(value * (scale / 1073741824.0));
}

#pragma glslify: export(perlin3)
