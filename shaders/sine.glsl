// sin(2 pi turns), to float32 precision. A GPU's own sin may be wrong by 5e-4.
float sineOfTurns(float turns) {
  float x = abs(fract(turns - 0.25) - 0.5) - 0.25;
  float s = x * x;
  float tail = -76.70585975306136 + s * (42.058693944897634 - s * 15.094642576822984);
  return x * (6.283185307179586 + s * (-41.341702240399755 + s * (81.60524927607504 + s * tail)));
}

#pragma glslify: export(sineOfTurns)
