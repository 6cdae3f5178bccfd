// Maps [-1, 1] onto itself, steeper in the middle: in 3D and 4D the extremes are too rare.
float contrast(float value) {
  return value * (1.5 - 0.5 * value * value);
}

#pragma glslify: export(contrast)
