#pragma glslify: slope3 = require(./slope3.glsl)

// A fourth power, as in 2D, would leave spots.
// One corner's share.
float corner3(uint hash, vec3 d) {
  float falloff = max(0.5 - dot(d, d), 0.0);
  return falloff * falloff * falloff * slope3(hash, d);
}

#pragma glslify: export(corner3)
