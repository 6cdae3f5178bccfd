#pragma glslify: slope3 = require(./slope3.glsl)

// One corner's share, which ends inside the simplex. A fourth power, as in 2D, would leave spots.
float corner3(uint hash, vec3 d) {
  float falloff = max(0.5 - dot(d, d), 0.0);
  return falloff * falloff * falloff * slope3(hash, d);
}

#pragma glslify: export(corner3)
