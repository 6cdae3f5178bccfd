const uint STRIDE_Y = uint(2048144777);

#pragma glslify: export(STRIDE_Y)
