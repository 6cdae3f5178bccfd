/** A function with all that it needs to compile: helpers and the declaration of its table. */
import { type Fn, type Native, sizeOf, type Texture, type Type } from '../compiler/program.ts'
import { glslFunctions } from './glsl.ts'
import { swizzleCode } from './glsl-expressions.ts'
import { LIMB_HELPERS, type LimbHelper } from './limbs.ts'
import { Names } from './names.ts'

/** GLSL ES 3.00 is WebGL 2's, and 1.00 is WebGL 1's. */
export type Dialect = 300 | 100

/** Rows of the table per line of its texture. */
export const TABLE_TEXTURE_WIDTH = 1024

export interface TableAccess {
  readonly rows: number
  readonly wordLanes: number
  /** A texture holds words as bytes, like any table of floats. */
  readonly inTexture?: boolean
  /** The vertex shader hands the table on. */
  readonly isVarying?: boolean
}

export interface ModuleOptions {
  readonly dialect: Dialect
  /** The function's name. All other names begin with it and an underscore. */
  readonly name: string
  readonly names?: Names
  readonly table?: TableAccess
  /** The text of each program input. */
  readonly inputs?: readonly string[]
  /** Declarations to put before the functions. */
  readonly declarations?: readonly string[]
  /** Is given the textures to bind, by their sampler's name. */
  readonly textures: Record<string, Texture>
  /** Lets small tables be written into the code instead. */
  readonly mayEmbed?: boolean
}

export const tableName = (name: string): string => `${name}_Table`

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

function tableDeclarations({ dialect, name }: ModuleOptions, table: TableAccess): string[] {
  const id = tableName(name)
  const lines: string[] = []
  if (table.inTexture) {
    const width = TABLE_TEXTURE_WIDTH
    const texel = `row - row / ${width} * ${width}, row / ${width}`
    const read =
      dialect === 300
        ? `texelFetch(${id}, ivec2(${texel}), 0)`
        : `texture2D(${id}, (vec2(${texel}) + 0.5) / ${id}Size)`
    lines.push(
      `uniform highp sampler2D ${id};`,
      `uniform vec2 ${id}Size;`,
      `vec4 ${id}Row(int row) { return ${read}; }`,
    )
  } else
    lines.push(
      `${table.isVarying ? 'flat in' : 'uniform'} ${table.wordLanes === 1 ? 'ivec4' : 'vec4'} ${id}[${table.rows}];`,
    )
  if (dialect === 300 && table.wordLanes === 4) {
    lines.push(
      `uint ${id}Word(vec4 bytes) { return uint(bytes.x + 256.0 * bytes.y) + 65536u * uint(bytes.z + 256.0 * bytes.w); }`,
    )
  }
  return lines
}

function loadCode(
  { dialect, name, table }: ModuleOptions,
  row: string,
  lane: number,
  type: Type,
): string {
  const id = tableName(name)
  const whole = table?.inTexture ? `${id}Row(${row})` : `${id}[${row}]`
  const lanes = whole + swizzleCode([0, 1, 2, 3].slice(lane, lane + sizeOf(type)))
  if (table?.wordLanes === 1) return `${type === 'uint' ? 'uint' : 'intBitsToFloat'}(${lanes})`
  if (type !== 'uint') return lanes
  return dialect === 300 ? `${id}Word(${whole})` : whole
}

/** GLSL with no version line and no `main`, for a vertex or a fragment shader. */
export function glslModule(fn: Fn, options: ModuleOptions): string {
  const {
    dialect,
    name,
    table,
    inputs = [],
    declarations = [],
    names = new Names(`${name}_`),
  } = options
  const helperNames = new Map<LimbHelper, string>()
  const limbs = (helper: LimbHelper): string => {
    if (helper === 'times') limbs('carry')
    if (!helperNames.has(helper)) helperNames.set(helper, names.global(helper))
    return helperNames.get(helper) as string
  }
  const functions = glslFunctions(fn, name, names, {
    input: (place) => inputs[place],
    native({ native }, id) {
      const code = (native as Native).glsl(id, dialect, !!options.mayEmbed)
      if (native?.texture && code.includes(`${id}Map`))
        options.textures[`${id}Map`] = native.texture
      return code
    },
    load: (row, lane, type) => loadCode(options, row, lane, type),
    limbs: dialect === 100 ? limbs : undefined,
  })
  const helpers = Object.entries(LIMB_HELPERS)
    .filter(([helper]) => helperNames.has(helper as LimbHelper))
    .map(([, code]) => code.replace(/\$(\w+)/g, (_, helper) => limbs(helper)))
  // Fragment shaders' integers default to mediump, which may be 16 bits.
  const head = ['precision highp float;', 'precision highp int;', ...declarations]
  if (table?.rows) head.push(...tableDeclarations(options, table))
  return `${[head.join('\n'), helpers.join('\n'), ...functions].filter(Boolean).join('\n\n')}\n`
}
