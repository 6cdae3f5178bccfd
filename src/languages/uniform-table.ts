/** How a shader declares and reads its uniform table. */

import { sizeOf, type Type } from '../compiler/program.ts'
import { swizzleCode } from './expressions.ts'
import type { Language } from './language.ts'

export interface TableCode {
  readonly declarations: readonly string[]
  load(row: string, lane: number, type: Type): string
}

export const tableName = (name: string): string => `${name}_Table`

export const lanesCode = (lane: number, type: Type): string =>
  swizzleCode([0, 1, 2, 3].slice(lane, lane + sizeOf(type)))

/** Splits a table into a uniform for each row, since regl sets an array one element at a time. */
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
  language: Language,
  rows: number,
  storage = `${language.uniform} ${language.array(id, rows)};`,
  rowCode = (row: string): string => `${id}[${row}]`,
): TableCode {
  const { typeName, lacksIntegers } = language
  const word = typeName('uint')
  const helper = `${language.signature(word, `${id}Word`, language.variable(typeName('vec4'), 'bytes'))} { return ${word}(bytes.x + 256.0 * bytes.y) + 65536u * ${word}(bytes.z + 256.0 * bytes.w); }`
  return {
    declarations: rows ? (lacksIntegers ? [storage] : [storage, helper]) : [],
    load: (row, lane, type) =>
      type !== 'uint'
        ? rowCode(row) + lanesCode(lane, type)
        : lacksIntegers
          ? rowCode(row)
          : `${id}Word(${rowCode(row)})`,
  }
}
