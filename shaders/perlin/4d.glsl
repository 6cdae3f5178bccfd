#pragma glslify: lineWord = require(../lib/line.glsl)
#pragma glslify: ease = require(../lib/ease.glsl)
#pragma glslify: slope4 = require(../lib/slope4.glsl)
#pragma glslify: contrast = require(../lib/contrast.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)
#pragma glslify: STRIDE_Z = require(../lib/stride-z.glsl)
#pragma glslify: STRIDE_W = require(../lib/stride-w.glsl)

// Blends the two corners of a cell's edge along x. `rest` is the hash of the other axes.
float edge4(uint x0, uint x1, uint rest, vec4 d, float fade) {
  return mix(slope4(x0 * rest, d), slope4(x1 * rest, d - vec4(1.0, 0.0, 0.0, 0.0)), fade);
}

// Blends the four corners of a cell's face in x and y.
float face4(uint x0, uint x1, uint y0, uint y1, uint rest, vec4 d, vec2 fade) {
  float low = edge4(x0, x1, y0 * rest, d, fade.x);
  float high = edge4(x0, x1, y1 * rest, d - vec4(0.0, 1.0, 0.0, 0.0), fade.x);
  return mix(low, high, fade.y);
}

// A period of 0 does not wrap. Quality 0 is linear, 1 cubic and 2 quintic.
// 4D Perlin noise in [-1, 1].
float perlin4(vec4 p, uint seed, vec4 period, float quality) {
  float scale = quality < 0.5 ? 0.888 : quality < 1.5 ? 0.919 : 0.934;
  vec4 cell = floor(p);
  vec4 f = fract(p);
  vec4 fade = vec4(ease(f.x, quality), ease(f.y, quality), ease(f.z, quality), ease(f.w, quality));
  uint x0 = lineWord(cell.x, 0.0, STRIDE_X, seed, period.x);
  uint x1 = lineWord(cell.x, 1.0, STRIDE_X, seed, period.x);
  uint y0 = lineWord(cell.y, 0.0, STRIDE_Y, seed, period.y);
  uint y1 = lineWord(cell.y, 1.0, STRIDE_Y, seed, period.y);
  uint z0 = lineWord(cell.z, 0.0, STRIDE_Z, seed, period.z);
  uint z1 = lineWord(cell.z, 1.0, STRIDE_Z, seed, period.z);
  uint w0 = lineWord(cell.w, 0.0, STRIDE_W, seed, period.w);
  uint w1 = lineWord(cell.w, 1.0, STRIDE_W, seed, period.w);
  float f00 = face4(x0, x1, y0, y1, z0 * w0, f, fade.xy);
  float f10 = face4(x0, x1, y0, y1, z1 * w0, f - vec4(0.0, 0.0, 1.0, 0.0), fade.xy);
  float f01 = face4(x0, x1, y0, y1, z0 * w1, f - vec4(0.0, 0.0, 0.0, 1.0), fade.xy);
  float f11 = face4(x0, x1, y0, y1, z1 * w1, f - vec4(0.0, 0.0, 1.0, 1.0), fade.xy);
  float value = mix(mix(f00, f10, fade.z), mix(f01, f11, fade.z), fade.w);
  return contrast(value * (scale / 1073741824.0));
}

#pragma glslify: export(perlin4)
