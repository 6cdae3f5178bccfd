#pragma glslify: slope2 = require(./slope2.glsl)

// It reaches zero before the far side of any simplex, so there are no steps. Written as subtractions
// and a clamp from 0 to 1, the falloff takes a GPU one fused instruction for each axis.
// One corner's share.
float corner2(uint hash, vec2 d) {
  float falloff = clamp(0.5 - d.x * d.x - d.y * d.y, 0.0, 1.0);
  float squared = falloff * falloff;
  return squared * squared * slope2(hash, d);
}

#pragma glslify: export(corner2)
