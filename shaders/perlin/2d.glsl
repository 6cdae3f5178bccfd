#pragma glslify: lineKey = require(../lib/key.glsl)
#pragma glslify: scatter = require(../lib/scatter.glsl)
#pragma glslify: rise2 = require(../lib/rise2.glsl)
#pragma glslify: STRIDE_X = require(../lib/stride-x.glsl)
#pragma glslify: STRIDE_Y = require(../lib/stride-y.glsl)

// 2D Perlin noise in [-1, 1].
float perlin2(vec2 p, uint seed) {
  vec2 cell = floor(p);
  vec2 f = fract(p);
  vec2 fade = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
  uint x = lineKey(cell.x, STRIDE_X, seed);
  uint y = lineKey(cell.y, STRIDE_Y, seed);
  uint x0 = scatter(x), x1 = scatter(x + STRIDE_X);
  uint y0 = scatter(y), y1 = scatter(y + STRIDE_Y);
  float low = mix(rise2(x0 * y0, f), rise2(x1 * y0, f - vec2(1.0, 0.0)), fade.x);
  float high = mix(rise2(x0 * y1, f - vec2(0.0, 1.0)), rise2(x1 * y1, f - 1.0), fade.x);
  // Centring the diamond once, after blending, is cheaper than at every corner.
  vec2 centre = (f - fade) * 1073741824.0;
  return (mix(low, high, fade.y) - centre.x - centre.y) * (1.868 / 1073741824.0);
}

#pragma glslify: export(perlin2)
