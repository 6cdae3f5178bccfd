const uint STRIDE_Z = uint(1028477379);

#pragma glslify: export(STRIDE_Z)
