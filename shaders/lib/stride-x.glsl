const uint STRIDE_X = uint(1640531535);

#pragma glslify: export(STRIDE_X)
