/** Anchors a program for a device, and feeds it the per-draw table. */

import { type Anchored, anchor } from '../../compiler/anchor.ts'
import type { Fn } from '../../compiler/program.ts'
import { fillTable } from '../../compiler/uniform-layout.ts'
import type { Language } from '../../languages/language.ts'
import type { OwnTexture } from '../../languages/module.ts'
import {
  floatTable,
  lanesCode,
  rowUniforms,
  type TableCode,
  tableName,
} from '../../languages/uniform-table.ts'
import { type Device, type DeviceTraits, perDevice } from './device.ts'
import type { Uniforms } from './regl.ts'
import { needFloatTextures, textureUniforms } from './textures.ts'

/** The name of the field's function in every shader that we draw. */
export const FIELD = 'field'
const TABLE = tableName(FIELD)

/** Rows of the table per line of its texture. */
const TABLE_TEXTURE_WIDTH = 1024

export interface DeviceProgram extends Anchored {
  /** Whether the table is in a texture, and not in uniforms. */
  readonly inTexture?: boolean
  /** Whether the vertex shader passes the table on as flat varyings. */
  readonly isVarying?: boolean
  /** The textures that the shader reads, by uniform name. It is filled when the shader is written. */
  readonly textures: Record<string, OwnTexture>
}

export type AnchorsPerDraw = 'one' | 'many'

/**
 * Anchors a program. Its table goes in uniforms if it fits and a draw needs just one, and otherwise in
 * a texture.
 */
export function anchorFor(
  device: DeviceTraits,
  main: Fn,
  anchorsPerDraw: AnchorsPerDraw,
  inline = false,
): DeviceProgram {
  const isWebGL1 = !device.isWebGL2
  if (anchorsPerDraw === 'one') {
    const anchored = anchor(main, { wordLanes: isWebGL1 ? 4 : 1, inline: isWebGL1 || inline })
    if (anchored.rows <= device.uniformRows) return { ...anchored, textures: {} }
  }
  needFloatTextures(device)
  return { ...anchor(main, { wordLanes: 4, inline: false }), inTexture: true, textures: {} }
}

export function tableCode(
  { rows, wordLanes, inTexture, isVarying }: DeviceProgram,
  language: Language,
): TableCode {
  if (wordLanes === 1)
    return {
      declarations: rows ? [`${isVarying ? 'flat in' : 'uniform'} ivec4 ${TABLE}[${rows}];`] : [],
      load: (row, lane, type) =>
        `${type === 'uint' ? type : 'intBitsToFloat'}(${TABLE}[${row}]${lanesCode(lane, type)})`,
    }
  if (!inTexture) return floatTable(TABLE, language, rows)
  const texel = `row - row / ${TABLE_TEXTURE_WIDTH} * ${TABLE_TEXTURE_WIDTH}, row / ${TABLE_TEXTURE_WIDTH}`
  const read = !language.lacksIntegers
    ? `texelFetch(${TABLE}, ivec2(${texel}), 0)`
    : `texture2D(${TABLE}, (vec2(${texel}) + 0.5) / ${TABLE}Size)`
  const storage = `uniform highp sampler2D ${TABLE};\nuniform vec2 ${TABLE}Size;\nvec4 ${TABLE}Row(int row) { return ${read}; }`
  return floatTable(TABLE, language, rows, storage, (row) => `${TABLE}Row(${row})`)
}

const tableTexture = perDevice((device) => {
  const texture = device.gl.createTexture()
  device.own(() => device.gl.deleteTexture(texture))
  return texture
})

/** Computes the table for each of `anchors`, one after another. Call it inside `device.use`. */
export function tableUniforms(
  device: Device,
  program: DeviceProgram,
  anchors: number[][],
  inputs: readonly number[],
): Uniforms {
  const { rows, inTexture, wordLanes } = program
  const lines = Math.ceil((rows * anchors.length) / TABLE_TEXTURE_WIDTH) || 1
  const table = new Float32Array(4 * (inTexture ? lines * TABLE_TEXTURE_WIDTH : rows))
  for (const [index, point] of anchors.entries())
    fillTable(table, index * rows, program, point, inputs)
  const samplers = textureUniforms(device, program.textures)
  if (!inTexture)
    return {
      ...samplers,
      ...rowUniforms(
        program.isVarying ? `${TABLE}In` : TABLE,
        wordLanes === 1 ? new Int32Array(table.buffer) : table,
      ),
    }
  device.specify(tableTexture(device), TABLE_TEXTURE_WIDTH, lines, true, table)
  return {
    ...samplers,
    [TABLE]: tableTexture(device),
    [`${TABLE}Size`]: [TABLE_TEXTURE_WIDTH, lines],
  }
}
