// Maps [-1, 1] onto itself, steeper in the middle: in 3D and 4D the extremes are too rare.
float contrast(float value) {
  float squared = value * value;
  return value * (1.875 + squared * (0.375 * squared - 1.25));
}

#pragma glslify: export(contrast)
