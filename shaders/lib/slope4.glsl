#pragma glslify: slope2 = require(./slope2.glsl)

float slope4(uint hash, vec4 d) {
  return slope2(hash, d.xy) + slope2(hash * uint(256), d.zw);
}

#pragma glslify: export(slope4)
