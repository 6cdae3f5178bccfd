#pragma glslify: lineKey = require(../lib/key.glsl)
#pragma glslify: scatter = require(../lib/scatter.glsl)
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

// 4D Perlin noise in [-1, 1].
float perlin4(vec4 p, uint seed) {
  vec4 cell = floor(p);
  vec4 f = fract(p);
  vec4 fade = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
  uint x = lineKey(cell.x, STRIDE_X, seed);
  uint y = lineKey(cell.y, STRIDE_Y, seed);
  uint z = lineKey(cell.z, STRIDE_Z, seed);
  uint w = lineKey(cell.w, STRIDE_W, seed);
  uint x0 = scatter(x), x1 = scatter(x + STRIDE_X);
  uint y0 = scatter(y), y1 = scatter(y + STRIDE_Y);
  uint z0 = scatter(z), z1 = scatter(z + STRIDE_Z);
  uint w0 = scatter(w), w1 = scatter(w + STRIDE_W);
  float f00 = face4(x0, x1, y0, y1, z0 * w0, f, fade.xy);
  float f10 = face4(x0, x1, y0, y1, z1 * w0, f - vec4(0.0, 0.0, 1.0, 0.0), fade.xy);
  float f01 = face4(x0, x1, y0, y1, z0 * w1, f - vec4(0.0, 0.0, 0.0, 1.0), fade.xy);
  float f11 = face4(x0, x1, y0, y1, z1 * w1, f - vec4(0.0, 0.0, 1.0, 1.0), fade.xy);
  float value = mix(mix(f00, f10, fade.z), mix(f01, f11, fade.z), fade.w);
  return contrast(value * (0.934 / 1073741824.0));
}

#pragma glslify: export(perlin4)
