// atan(y, x) in degrees, to float32 precision, and 0 at the origin. A GPU's own may be wrong by 1e-3.
float angleOf(vec2 v) {
  vec2 size = abs(v);
  float ratio = min(size.x, size.y) / max(max(size.x, size.y), 1e-30);
  // Halving the angle twice leaves a short series.
  float halved = ratio / (1.0 + sqrt(1.0 + ratio * ratio));
  float t = halved / (1.0 + sqrt(1.0 + halved * halved));
  float s = t * t;
  float series = t * (1.0 + s * (s * (0.2 + s * (s / 9.0 - 1.0 / 7.0)) - 1.0 / 3.0));
  float octant = series * 229.1831180523293;
  float quadrant = size.x < size.y ? 90.0 - octant : octant;
  float upper = v.x < 0.0 ? 180.0 - quadrant : quadrant;
  return v.y < 0.0 ? -upper : upper;
}

#pragma glslify: export(angleOf)
