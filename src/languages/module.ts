/** A function with all that it needs to compile: helpers, data and the declaration of its uniform table. */

import type { Fn } from '../compiler/program.ts'
import { handDown, type Passed } from './arguments.ts'
import { functionsCode } from './functions.ts'
import type { Language } from './language.ts'
import { Names } from './names.ts'
import type { TableCode } from './uniform-table.ts'

/** RGBA floats, row by row. */
export interface Texture {
  readonly width: number
  readonly height: number
  readonly data: Float32Array
}

/** One that we bind ourselves. */
export interface OwnTexture extends Texture {
  /** It has one float a texel. */
  readonly isScalar?: boolean
}

export interface ModuleOptions {
  readonly language: Language
  /** The function's name. All other names begin with it and an underscore. */
  readonly name: string
  readonly names?: Names
  readonly table?: TableCode
  /** The text of each program input. */
  readonly inputs?: readonly string[]
  /** Declarations to put before the functions. */
  readonly declarations?: readonly string[]
  /** Is given the textures to bind, by their sampler's name. */
  readonly textures: Record<string, OwnTexture>
  /** Others will bind them, so each resource is in the code if it is small, and otherwise in an RGBA texture of its own. */
  readonly isSnippet?: boolean
  /** If given, textures join it, and all of it is passed as arguments. */
  readonly passed?: Passed
  /** Small lists go in the code, though the shader is our own. */
  readonly embedsLists?: boolean
}

/** An opaque function that writes its own text: the reader of a resource, or an operation on bits. */
export interface NativeFn extends Fn {
  readonly isOpaque: true
  /** The function, called `name`, in the module of `main`. Nothing, if its body will do. */
  code(name: string, module: ModuleOptions, main: Fn): string | undefined
}

/** Code with no version line and no `main`, for a vertex or a fragment shader. */
export function shaderModule(main: Fn, options: ModuleOptions): string {
  const { language, name, table, inputs = [], declarations = [] } = options
  const { names = new Names(`${name}_`, language) } = options
  const { helpers = {} } = language
  const used = new Map<string, string>()
  const withNames = (code: string): string => code.replace(/\$(\w+)/g, (_, key) => helper(key))
  function helper(key: string): string {
    if (!used.has(key)) {
      used.set(key, names.global(key))
      withNames(helpers[key])
    }
    return used.get(key) as string
  }

  const functions = functionsCode(
    main,
    name,
    names,
    { ...options, helper, input: (index) => inputs[index], load: table?.load as TableCode['load'] },
    (fn, id) => (fn as NativeFn).code(id, options, main),
  )
  const helperCode = Object.keys(helpers).flatMap((key) =>
    used.has(key) ? withNames(helpers[key]) : [],
  )
  const { passed } = options
  const head = [...language.preamble, ...declarations, ...(table?.declarations ?? [])]
  const parts = [
    head.join('\n'),
    helperCode.join('\n'),
    ...(passed ? handDown(functions, name, passed) : functions),
  ]
  if (passed) {
    const own = (parts.pop() as string).replace(
      ')',
      `${['', ...Object.values(passed)].join(', ')})`,
    )
    // WGSL takes any order, and tools such as three.js's `wgslFn` call the function that comes first.
    parts[own.startsWith('fn') ? 'unshift' : 'push'](own)
  }
  return `${parts.filter(Boolean).join('\n\n')}\n`
}
