// In 3D and 4D the extremes are too rare without this.
// Steepens the middle of [-1, 1].
float contrast(float value) {
  float squared = value * value;
  return value * (1.875 + squared * (0.375 * squared - 1.25));
}

#pragma glslify: export(contrast)
