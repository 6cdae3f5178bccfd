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
  // z is `early` if it is not the last. Booleans cost a GPU far less than ranks held in floats.
  bool yLeads = f.x < f.y;
  bool zBeatsX = f.x < f.z, zBeatsY = f.y < f.z;
  bool zFirst = yLeads ? zBeatsY : zBeatsX;
  bool zEarly = yLeads ? zBeatsX : zBeatsY;
  vec3 alongLeader = yLeads ? vec3(0.0, 1.0, 0.0) - UNSKEW : vec3(1.0, 0.0, 0.0) - UNSKEW;
  vec3 first = zFirst ? vec3(0.0, 0.0, 1.0) - UNSKEW : alongLeader;
  vec3 alongBoth = yLeads ? vec3(0.0, 1.0, 1.0) - 2.0 * UNSKEW : vec3(1.0, 0.0, 1.0) - 2.0 * UNSKEW;
  vec3 second = zEarly ? alongBoth : vec3(1.0, 1.0, 0.0) - 2.0 * UNSKEW;
  // Seen along z, the path has only three corners, so their products are shared.
  uint near = x0 * y0, far = x1 * y1;
  uint middle = (yLeads ? x0 : x1) * (yLeads ? y1 : y0);
  float sum = corner3(near * z0, d)
    + corner3((zFirst ? near : middle) * (zFirst ? z1 : z0), d - first)
    + corner3((zEarly ? middle : far) * (zEarly ? z1 : z0), d - second)
    + corner3(far * z1, d - (1.0 - 3.0 * UNSKEW));
  return contrast(sum * (31.25 / 1073741824.0));
}

#pragma glslify: export(simplex3)
