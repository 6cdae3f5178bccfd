/** How a shader declares and reads its per-draw table. */

import { type Dialect, sizeOf, type Type } from '../compiler/program.ts'
import { declaration, signature, typeName } from './dialects.ts'
import { swizzleCode } from './expressions.ts'

export interface TableCode {
  readonly declarations: readonly string[]
  load(row: string, lane: number, type: Type): string
}

export const tableName = (name: string): string => `${name}_Table`

export const lanesCode = (lane: number, type: Type): string =>
  swizzleCode([0, 1, 2, 3].slice(lane, lane + sizeOf(type)))

/** regl sets an array of uniforms one element at a time. */
export const rowUniforms = (
  id: string,
  table: Float32Array | Int32Array,
): Record<string, unknown> =>
  Object.fromEntries(
    Array.from({ length: table.length / 4 }, (_, row) => [
      `${id}[${row}]`,
      table.subarray(4 * row, 4 * row + 4),
    ]),
  )

/** A table of floats, in which a word is a row of four bytes. By default it is an array of uniforms. */
export function floatTable(
  id: string,
  dialect: Dialect,
  rows: number,
  storage = dialect === 'wgsl'
    ? `@group(1) @binding(0) var<uniform> ${id}: array<vec4f, ${rows}>;`
    : `uniform ${typeName('vec4', dialect)} ${id}[${rows}];`,
  rowCode = (row: string): string => `${id}[${row}]`,
): TableCode {
  const word = typeName('uint', dialect)
  const helper = `${signature('uint', `${id}Word`, declaration('vec4', 'bytes', dialect), dialect)} { return ${word}(bytes.x + 256.0 * bytes.y) + 65536u * ${word}(bytes.z + 256.0 * bytes.w); }`
  return {
    declarations: rows ? (dialect === 100 ? [storage] : [storage, helper]) : [],
    load: (row, lane, type) =>
      type !== 'uint'
        ? rowCode(row) + lanesCode(lane, type)
        : dialect === 100
          ? rowCode(row)
          : `${id}Word(${rowCode(row)})`,
  }
}
