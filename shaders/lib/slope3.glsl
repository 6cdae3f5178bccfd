#pragma glslify: slope2 = require(./slope2.glsl)

// Lower bits give z the same variance as x and y.
float slope3(uint hash, vec3 d) {
  return slope2(hash, d.xy) + float(int(hash * uint(256))) * (0.5 * d.z);
}

#pragma glslify: export(slope3)
