/**
 * The build step that writes WebGL's enums as numbers, since a minifier cannot shorten their names.
 * Those of WebGL 2 that are not listed here stay as they are: code tells the versions apart by their absence.
 */
import NAMES from 'gl-constants/1.0/numbers.js'
import type { Plugin } from 'vite'

const LATER = {
  PACK_ROW_LENGTH: 0x0d02,
  PACK_SKIP_ROWS: 0x0d03,
  PACK_SKIP_PIXELS: 0x0d04,
  UNPACK_ROW_LENGTH: 0x0cf2,
  UNPACK_SKIP_ROWS: 0x0cf3,
  UNPACK_SKIP_PIXELS: 0x0cf4,
  PIXEL_PACK_BUFFER: 0x88eb,
  PIXEL_UNPACK_BUFFER: 0x88ec,
  PIXEL_PACK_BUFFER_BINDING: 0x88ed,
  PIXEL_UNPACK_BUFFER_BINDING: 0x88ef,
  STREAM_READ: 0x88e1,
  SAMPLER_BINDING: 0x8919,
  RASTERIZER_DISCARD: 0x8c89,
  READ_FRAMEBUFFER_BINDING: 0x8caa,
  VERTEX_ARRAY_BINDING: 0x85b5,
  SYNC_STATUS: 0x9114,
  SYNC_GPU_COMMANDS_COMPLETE: 0x9117,
  SIGNALED: 0x9119,
  COMPLETION_STATUS_KHR: 0x91b1,
  UNMASKED_RENDERER_WEBGL: 0x9246,
} satisfies Partial<
  WebGL2RenderingContext & KHR_parallel_shader_compile & WEBGL_debug_renderer_info
>

const NUMBERS = new Map<string, unknown>([
  ...Object.entries(NAMES).map(([number, name]) => [name, number] as const),
  ...Object.entries(LATER),
])

export const glEnums: Plugin = {
  name: 'noiseloom-gl-enums',
  transform: (code, id) =>
    id.includes('/src/engines/webgl/')
      ? code.replace(/\b(?:\w+\.)*(?:gl|real|parallel|info)\.([A-Z][A-Z\d_]+)\b/g, (read, name) =>
          NUMBERS.has(name) ? `/* ${name} */ ${NUMBERS.get(name)}` : read,
        )
      : null,
}
