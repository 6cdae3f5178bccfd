const uint STRIDE_W = uint(668265263);

#pragma glslify: export(STRIDE_W)
