/** The fragment shader of a bake. Each fragment computes a patch of samples. */

import { withOwnTable } from '../../compiler/anchor.ts'
import { literal } from '../../compiler/build.ts'
import type { Fn } from '../../compiler/program.ts'
import type { Compiled } from '../../graph/lower.ts'
import { OUTPUTS } from '../../languages/functions.ts'
import { shaderModule } from '../../languages/module.ts'
import { pixelCode } from '../../languages/pixel.ts'
import { needsInlining, patchFunction, patchRows } from '../gpu-common/patch.ts'
import type { DeviceTraits } from './device.ts'
import { type AnchorsPerDraw, anchorFor, type DeviceProgram, FIELD, tableCode } from './uniforms.ts'

export interface Patch {
  /** Whether the framebuffer holds floats. Otherwise each float is packed into a texel's four bytes. */
  readonly floats: boolean
  /**
   * The samples in one texel: 4, 1 or 1/4. A texel holds four floats or the bytes of one, and a vector
   * sample takes four floats.
   */
  readonly width: number
  /** The rows in the patch. Each goes to its own colour attachment. */
  readonly height: number
  /** Whether the samples share one pass through the program. Otherwise a loop computes them one by one. */
  readonly widened: boolean
}

export interface BakeShader {
  readonly program: DeviceProgram
  readonly patch: Patch
  readonly shader: string
}

/**
 * The least anchor spacing, in samples, at which each anchor gets its own draw. Closer anchors would
 * need too many draws, so one draw then reads many tables from a texture.
 */
const LEAST_SPACING_FOR_ONE = 64

export const anchorsPerDrawAt = (spacing: number): AnchorsPerDraw =>
  spacing < LEAST_SPACING_FOR_ONE ? 'many' : 'one'

/** Chooses the largest patch that the program and the number of float attachments allow. */
function choosePatch({ shader, inTexture }: DeviceProgram, attachments: number): Patch {
  const rows = inTexture ? 0 : Math.min(patchRows(shader), attachments)
  return {
    floats: attachments > 0,
    width: (attachments ? 4 : 1) / (shader.result.type === 'float' ? 1 : 4),
    height: rows || 1,
    widened: rows > 0,
  }
}

/**
 * GLSL that computes a float's IEEE 754 bytes, lowest first, by arithmetic: GLSL ES 1.00 cannot
 * reinterpret bits.
 */
const PACK_FLOAT = `vec4 bytesOf(float value) {
  float size = abs(value);
  if (size < 1.1754944e-38) return vec4(0.0);
  if (!(size <= 3.4028234e38)) return vec4(0.0, 0.0, 192.0, 127.0) / 255.0;
  float exponent = 127.0, bits = 64.0;
  for (int i = 0; i < 7; i++) {
    float power = 2.0;
    for (int k = 0; k < 6; k++) if (k + i < 6) power *= power;
    if (size >= power) { size /= power; exponent += bits; }
    if (size * power < 2.0) { size *= power; exponent -= bits; }
    bits *= 0.5;
  }
  vec3 mantissa = mod(floor((size - 1.0) * vec3(8388608.0, 32768.0, 128.0)), 256.0);
  float high = floor(exponent / 2.0) + (value < 0.0 ? 128.0 : 0.0);
  return vec4(mantissa.xy, mantissa.z + 128.0 * mod(exponent, 2.0), high) / 255.0;
}`

/** Returns the GLSL function `sampleAt`, which computes the sample at an index as a `vec4`. */
function sampleFunction({ inTexture, rows, shader }: DeviceProgram): string {
  const value = inTexture
    ? `${FIELD}(vec2(index - index / spacing * spacing) * stride, (index.y / spacing * across + index.x / spacing) * ${rows})`
    : `${FIELD}(vec2(index) * stride)`
  return `vec4 sampleAt(ivec2 index) {
  return ${pixelCode(shader.result.type, value)};
}`
}

function mainCode({ floats, width, widened }: Patch): string {
  const out = `${OUTPUTS}[0] =`
  if (widened)
    return `${FIELD}(vec4(first.x + ivec4(0, 1, 2, 3)) * stride.x, vec4(first.y + ivec4(0, 1, 2, 3)) * stride.y, 0);`
  if (width < 1)
    return `vec4 value = sampleAt(first);\n  float lane = mod(gl_FragCoord.x, 4.0);\n  ${out} bytesOf(lane < 2.0 ? (lane < 1.0 ? value.x : value.y) : lane < 3.0 ? value.z : value.w);`
  if (width === 1) return floats ? `${out} sampleAt(first);` : `${out} bytesOf(sampleAt(first).x);`
  return `vec4 texel = vec4(0.0);
  for (int i = 0; i < 4; i++) texel = vec4(texel.yzw, sampleAt(first + ivec2(i, 0)).x);
  ${out} texel;`
}

/**
 * Returns the shader's source. Its uniform `origin` is the index of the framebuffer's first sample,
 * counted from the draw's first anchor. Indices stay integers until they are scaled, so no driver can
 * make a sample depend on its draw.
 */
function shaderCode(
  main: Fn,
  program: DeviceProgram,
  patch: Patch,
  { isWebGL2, language, renderer }: DeviceTraits,
): string {
  const fn = patch.widened
    ? patchFunction(main, program.shader, patch.height, literal(0, 'int'))
    : program.inTexture
      ? program.shader
      : withOwnTable(program.shader)
  const outputs = isWebGL2
    ? `layout(location = 0) out vec4 ${OUTPUTS}[${patch.height}];`
    : `#define ${OUTPUTS} gl_FragData`
  const module = shaderModule(fn, {
    language,
    name: FIELD,
    table: tableCode(program, language),
    textures: program.textures,
    // A texture is the faster table on a GPU, and the slower on llvmpipe.
    embedsLists: renderer.includes('llvmpipe'),
    declarations: [
      outputs,
      'uniform ivec2 origin;',
      'uniform vec2 stride;',
      'uniform int spacing, across;',
    ],
  })
  return `${isWebGL2 ? '#version 300 es\n' : ''}${module}
${patch.widened ? '' : sampleFunction(program)}
${patch.floats ? '' : PACK_FLOAT}
void main() {
  ivec2 first = origin + ivec2(floor(gl_FragCoord.xy) * vec2(${patch.width}, ${patch.height}));
  ${mainCode(patch)}
}`
}

/** `attachments` is how many float textures the shader may draw into at once. With none, it packs bytes. */
export function bakeShader(
  { main, cost }: Compiled,
  anchorsPerDraw: AnchorsPerDraw,
  device: DeviceTraits,
  attachments: number,
): BakeShader {
  const program = anchorFor(device, main, anchorsPerDraw, needsInlining(cost))
  const patch = choosePatch(program, attachments)
  return { program, patch, shader: shaderCode(main, program, patch, device) }
}
