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

/** A texture that the library binds itself, rather than handing it to the user. */
export interface OwnTexture extends Texture {
  /** Whether it has one float for each texel, instead of four. */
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
  /** Filled in with the textures to bind, by their sampler's name. */
  readonly textures: Record<string, OwnTexture>
  /**
   * Whether the code is for export. The user must bind its textures, so a small resource is
   * embedded in the code, and any other gets an RGBA texture of its own.
   */
  readonly isSnippet?: boolean
  /** The values to pass as arguments instead of declaring them as globals. Textures are added to it. */
  readonly passed?: Passed
  /** Embeds small lists in the code, even though the shader is not a snippet. */
  readonly embedsLists?: boolean
}

/** An opaque function that writes its own text: the reader of a resource, or an operation on bits. */
export interface NativeFn extends Fn {
  readonly isOpaque: true
  /**
   * Writes the function, called `name`, for the module of `main`. Returns undefined to have its
   * body written as usual.
   */
  code(name: string, module: ModuleOptions, main: Fn): string | undefined
}

/**
 * Writes `main` with all that it needs, for a vertex or a fragment shader. The code has no version
 * line and no shader entry point.
 */
export function shaderModule(main: Fn, options: ModuleOptions): string {
  const { language, name, table, inputs = [], declarations = [] } = options
  const { names = new Names(`${name}_`, language) } = options
  const { helpers = {} } = language
  const used = new Map<string, string>()
  const withNames = (code: string): string => code.replace(/\$(\w+)/g, (_, key) => helper(key))
  /** Returns a helper's name in the shader, and marks it and the helpers that it calls as used. */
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
    const entryPoint = (parts.pop() as string).replace(
      ')',
      `${['', ...Object.values(passed)].join(', ')})`,
    )
    // WGSL takes any order, and tools such as three.js's `wgslFn` call the function that comes first.
    parts[entryPoint.startsWith('fn') ? 'unshift' : 'push'](entryPoint)
  }
  return `${parts.filter(Boolean).join('\n\n')}\n`
}
