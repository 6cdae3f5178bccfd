// The weight of a cell's far side.
float ease(float t, float quality) {
  return quality < 0.5 ? t
    : quality < 1.5 ? t * t * (3.0 - 2.0 * t)
    : t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
}

#pragma glslify: export(ease)
