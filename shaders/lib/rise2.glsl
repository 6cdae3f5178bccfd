// Height at `d` of a plane whose gradient the hash picks from a diamond centred on 2^30 (1, 1).
float rise2(uint hash, vec2 d) {
  return dot(abs(vec2(float(int(hash)), float(int(hash + uint(1073741824))))), d);
}

#pragma glslify: export(rise2)
