// The baseline for cellular noise, which glsl-noise lacks. It is written here after Stefan Gustavson's
// method ("Cellular noise in GLSL", 2011): a search of 3×3 cells, a column at a time, hashed by
// glsl-noise's permutation polynomial. It returns only the distance to the nearest site, as ours does.

vec3 wrap289(vec3 x) {
  return x - floor(x * (1.0 / 289.0)) * 289.0;
}

vec3 permute(vec3 x) {
  return wrap289((34.0 * x + 1.0) * x);
}

// The squared distances to a column's three sites. A hash picks one of 7×7 places in its cell.
vec3 column(float columnHash, vec3 rows, float x, vec3 ys) {
  vec3 sevenths = permute(columnHash + rows) * (1.0 / 7.0);
  vec3 whole = floor(sevenths);
  vec3 dx = x + (fract(sevenths) - 3.0 / 7.0);
  vec3 dy = ys + ((whole - floor(whole * (1.0 / 7.0)) * 7.0) * (1.0 / 7.0) - 3.0 / 7.0);
  return dx * dx + dy * dy;
}

float cellular(vec2 p) {
  const vec3 NEIGHBOURS = vec3(-1.0, 0.0, 1.0);
  vec2 cell = wrap289(vec3(floor(p), 0.0)).xy;
  vec2 fromCentre = fract(p) - 0.5;
  vec3 hashes = permute(cell.x + NEIGHBOURS);
  vec3 rows = cell.y + NEIGHBOURS;
  vec3 xs = fromCentre.x - NEIGHBOURS;
  vec3 ys = fromCentre.y - NEIGHBOURS;
  vec3 nearest = min(column(hashes.x, rows, xs.x, ys), column(hashes.y, rows, xs.y, ys));
  nearest = min(nearest, column(hashes.z, rows, xs.z, ys));
  return sqrt(min(nearest.x, min(nearest.y, nearest.z)));
}
