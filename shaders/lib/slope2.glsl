// The hash picks a gradient from a diamond of radius 2^30.
float slope2(uint hash, vec2 d) {
  const float RADIUS = 1073741824.0;
  // The gradient's components are two triangle waves of the hash, a quarter of a period apart.
  float phase = float(int(hash));
  vec2 gradient = vec2(abs(phase) - RADIUS, 2.0 * clamp(phase, -RADIUS, RADIUS) - phase);
  return dot(gradient, d);
}

#pragma glslify: export(slope2)
