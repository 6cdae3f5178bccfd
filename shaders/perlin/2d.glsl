#pragma glslify: lineWord = require(../lib/line.glsl)
#pragma glslify: ease = require(../lib/ease.glsl)
#pragma glslify: rise2 = require(../lib/rise2.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)

// A period of 0 does not wrap. Quality 0 is linear, 1 cubic and 2 quintic.
// 2D Perlin noise in [-1, 1].
float perlin2(vec2 p, uint seed, vec2 period, float quality) {
  float scale = quality < 0.5 ? 1.777 : quality < 1.5 ? 1.839 : 1.868;
  vec2 cell = floor(p);
  vec2 f = fract(p);
  vec2 fade = vec2(ease(f.x, quality), ease(f.y, quality));
  uint x0 = lineWord(cell.x, 0.0, STRIDE_X, seed, period.x);
  uint x1 = lineWord(cell.x, 1.0, STRIDE_X, seed, period.x);
  uint y0 = lineWord(cell.y, 0.0, STRIDE_Y, seed, period.y);
  uint y1 = lineWord(cell.y, 1.0, STRIDE_Y, seed, period.y);
  float low = mix(rise2(x0 * y0, f), rise2(x1 * y0, f - vec2(1.0, 0.0)), fade.x);
  float high = mix(rise2(x0 * y1, f - vec2(0.0, 1.0)), rise2(x1 * y1, f - 1.0), fade.x);
  // Centring the diamond once, after blending, is cheaper than at every corner.
  vec2 centre = (f - fade) * 1073741824.0;
  return (mix(low, high, fade.y) - centre.x - centre.y) * (scale / 1073741824.0);
}

#pragma glslify: export(perlin2)
