#pragma glslify: slope2 = require(./slope2.glsl)

// It reaches zero before the far side of any simplex, so there are no steps.
// One corner's share.
float corner2(uint hash, vec2 d) {
  float falloff = max(0.5 - dot(d, d), 0.0);
  float squared = falloff * falloff;
  return squared * squared * slope2(hash, d);
}

#pragma glslify: export(corner2)
