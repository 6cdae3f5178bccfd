// The hash picks a gradient from a diamond of radius 2^30.
float slope2(uint hash, vec2 d) {
  vec2 waves = vec2(float(int(hash)), float(int(hash + uint(1073741824))));
  return dot(abs(waves) - 1073741824.0, d);
}

#pragma glslify: export(slope2)
