/** A field as a shader function, with the uniforms that it reads. */

import { checkOptionNames, isNumberWithin } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { anchor, withOwnTable } from '../compiler/anchor.ts'
import { bodyOf, type Fn, functionsOf } from '../compiler/program.ts'
import { fillTable } from '../compiler/uniform-layout.ts'
import type { Node } from '../graph/field.ts'
import { SETTINGS, type Settings } from '../graph/inputs.ts'
import { lower, programInputs } from '../graph/lower.ts'
import type { Passed } from '../languages/arguments.ts'
import type { Language } from '../languages/language.ts'
import { floatLiteral } from '../languages/literals.ts'
import { shaderModule, type Texture } from '../languages/module.ts'
import { Names } from '../languages/names.ts'
import { floatTable, tableName } from '../languages/uniform-table.ts'

export interface SnippetOptions extends Pick<Settings, 'params' | 'time'> {
  /** The number of dimensions of the point that the function takes. Default 2. */
  readonly dimensions?: 2 | 3
  /** Turns params into uniforms. By default their values are written into the code as constants. */
  readonly uniforms?: boolean
  /** Keeps precision far from the origin: the function takes an offset from an `origin` given to `values`. */
  readonly precise?: boolean
  /** Fades out octaves finer than the `sampleSize` given to `values`. */
  readonly fade?: boolean
  /**
   * How uniforms and textures are bound. With `'arguments'`, the function takes its uniforms and
   * then its textures after the point. For WGSL, it may instead be a bind group and a first
   * binding, which default to `[1, 0]`.
   */
  readonly binding?: 'arguments' | readonly [group: number, binding: number]
}

/** A uniform that the shader code reads. */
export interface Uniform {
  /** The uniform's type, as GLSL names it. */
  readonly type: string
  /** The uniform's default value. */
  value: number | Float32Array
  /** The name of the param that this uniform holds, if it holds one. */
  readonly param?: string
}

export interface UniformSettings extends Settings {
  /** The point that a precise snippet's offsets are counted from. */
  readonly origin?: readonly number[]
}

export interface Snippet<Value = number | Float32Array> {
  /** The function's name, changed if necessary to be a safe identifier. */
  readonly name: string
  readonly code: string
  readonly uniforms: Record<string, Uniform>
  /** RGBA float textures to bind, unfiltered, by their sampler's name. Most fields need none. */
  readonly textures: Record<string, Texture>
  /**
   * Returns each uniform's value for a time, params or an origin. The values are numbers, or an
   * array for a precise snippet.
   */
  values(settings?: UniformSettings): Record<string, Value>
}

/** What a target decides about a snippet, as opposed to the user's options. */
export interface SnippetForm {
  readonly name: string
  readonly language: Language
  /** The storage qualifier of the inputs, in place of `uniform`. */
  readonly storage?: string
  /** The host's own expression for the time, which replaces that uniform. */
  readonly time?: string
  /** The host's own expression for the sample size, which replaces that uniform. */
  readonly sampleSize?: string
}

function inputsReadBy(main: Fn): number[] {
  const inputs = [...functionsOf(main)].flatMap(bodyOf).filter(({ op }) => op === 'input')
  return [...new Set(inputs.map(({ data }) => data[0]))].sort((a, b) => a - b)
}

function checkOrigin(origin: unknown, dimensions: number): number[] {
  if (
    Array.isArray(origin) &&
    origin.length === dimensions &&
    origin.every((x) => isNumberWithin(x))
  )
    return origin
  throw new InputError(`origin must be ${dimensions} numbers, not ${show(origin)}.`)
}

/**
 * Lowers a field and writes it as shader code. `main` is the lowered program, for hosts that need
 * its types.
 */
export function snippetOf(
  field: Node,
  options: SnippetOptions,
  form: SnippetForm,
): Snippet & { readonly main: Fn } {
  const { dimensions = 2, precise, fade } = options
  const { name, language } = form
  const textures = {}
  const passed: Passed | undefined = options.binding === 'arguments' ? {} : undefined
  const common = { language, name, textures, passed, isSnippet: true }
  const params = programInputs(field)
  const labels = ['time', ...params.list.map((param) => param.name), 'sampleSize']
  const isParam = (index: number): boolean => index > 0 && index < labels.length - 1
  const fixed = params.fixedFor(options, options.uniforms)
  const { main } = lower(field, { dimensions, fades: fade, fixed }, params)

  function inputsFor(settings: UniformSettings): number[] {
    checkOptionNames('values', settings, [...SETTINGS, ...(precise ? ['origin'] : [])])
    const inputs = params.inputs({
      time: options.time,
      ...settings,
      params: { ...options.params, ...settings.params },
    })
    params.checkSnippet(inputs, fixed, precise)
    if (inputs[0] === (fixed[0] ?? inputs[0])) return inputs
    throw new InputError('"time" is folded into this shader. Export it with no time.')
  }

  if (precise) {
    // A table that is passed as an argument would be copied at each call, so its readers are
    // inlined.
    const anchored = anchor(main, { wordLanes: 4, inline: !!(passed ?? language.lacksIntegers) })
    const id = tableName(name)
    const values = (settings: UniformSettings = {}): Record<string, Float32Array> => {
      const table = new Float32Array(4 * anchored.rows)
      const origin = checkOrigin(settings.origin ?? new Array(dimensions).fill(0), dimensions)
      fillTable(table, 0, anchored, origin, inputsFor(settings))
      return anchored.rows ? { [id]: table } : {}
    }
    if (passed && anchored.rows) passed[id] = language.array(id, anchored.rows)
    const code = shaderModule(withOwnTable(anchored.shader), {
      ...common,
      table: floatTable(id, language, anchored.rows, passed && ''),
    })
    const uniforms = anchored.rows
      ? { [id]: { type: `vec4[${anchored.rows}]`, value: values()[id] } }
      : {}
    return { name, code, uniforms, textures, values, main }
  }

  const defaults = inputsFor({})
  const names = new Names(`${name}_`, language)
  // The shader's text for each input: the host's expression if it has one, or else a uniform's
  // name.
  const inputs = labels.map((_, index) =>
    isParam(index) ? '' : ((index ? form.sampleSize : form.time) ?? ''),
  )
  const used = inputsReadBy(main).filter((index) => !inputs[index])
  for (const index of used) inputs[index] = names.global(labels[index] ?? 'fadeShift')
  const floatUniforms = used.map((index) => [
    inputs[index],
    isParam(index) ? ` // default ${floatLiteral(defaults[index])}` : '',
    floatLiteral(defaults[index]),
  ])
  if (passed)
    for (const [id] of floatUniforms) passed[id] = language.variable(language.typeName('float'), id)
  const [declarations, prefix] =
    used.length && !passed ? language.uniforms(name, floatUniforms, form.storage) : [[], '']
  const byName = <T>(make: (index: number) => T): Record<string, T> =>
    Object.fromEntries(used.map((index) => [inputs[index], make(index)]))
  return {
    name,
    code: shaderModule(main, {
      ...common,
      names,
      inputs: inputs.map((id) => prefix + id),
      declarations,
    }),
    textures,
    uniforms: byName((index) => ({
      type: 'float',
      value: defaults[index],
      ...(isParam(index) && { param: labels[index] }),
    })),
    values(settings = {}) {
      const values = inputsFor(settings)
      return byName((index) => values[index])
    },
    main,
  }
}
