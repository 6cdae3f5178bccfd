/** A function with all that it needs to compile: helpers and the declaration of its table. */

import type { Dialect, Fn, Texture } from '../compiler/program.ts'
import { functionsCode } from './functions.ts'
import { LIMB_HELPERS, type LimbHelper } from './limbs.ts'
import { Names } from './names.ts'
import type { TableCode } from './uniform-table.ts'

export interface ModuleOptions {
  readonly dialect: Dialect
  /** The function's name. All other names begin with it and an underscore. */
  readonly name: string
  readonly names?: Names
  readonly table?: TableCode
  /** The text of each program input. */
  readonly inputs?: readonly string[]
  /** Declarations to put before the functions. */
  readonly declarations?: readonly string[]
  /** Is given the textures to bind, by their sampler's name. */
  readonly textures: Record<string, Texture>
  /** Lets small tables be written into the code instead. */
  readonly mayEmbed?: boolean
}

/** Code with no version line and no `main`, for a vertex or a fragment shader. */
export function shaderModule(fn: Fn, options: ModuleOptions): string {
  const {
    dialect,
    name,
    table,
    inputs = [],
    declarations = [],
    names = new Names(`${name}_`, dialect),
  } = options
  const helperNames = new Map<LimbHelper, string>()
  const limbs = (helper: LimbHelper): string => {
    if (helper === 'times') limbs('carry')
    if (!helperNames.has(helper)) helperNames.set(helper, names.global(helper))
    return helperNames.get(helper) as string
  }
  const functions = functionsCode(fn, name, names, {
    dialect,
    input: (place) => inputs[place],
    native({ native }, id) {
      const code = native?.code(
        id,
        dialect,
        !!options.mayEmbed,
        Object.keys(options.textures).length,
      )
      if (native?.texture && code?.includes(`${id}Map`))
        options.textures[`${id}Map`] = native.texture
      return code
    },
    load: table?.load as TableCode['load'],
    limbs,
  })
  const helpers = Object.entries(LIMB_HELPERS)
    .filter(([helper]) => helperNames.has(helper as LimbHelper))
    .map(([, code]) => code.replace(/\$(\w+)/g, (_, helper) => limbs(helper)))
  // Fragment shaders' integers default to mediump, which may be 16 bits.
  const head = [
    ...(typeof dialect === 'string' ? [] : ['precision highp float;', 'precision highp int;']),
    ...declarations,
    ...(table?.declarations ?? []),
  ]
  return `${[head.join('\n'), helpers.join('\n'), ...functions].filter(Boolean).join('\n\n')}\n`
}
