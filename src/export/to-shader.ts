/**
 * `toShader`: a field as a snippet for someone else's shader. This file checks the options and picks
 * the language. `snippet` lowers the field, anchors it if it is to be `precise`, and writes it with its
 * uniforms and textures. `hosts` wraps that for programs that want more than a function.
 */
import { InputError, show } from '../compiler/errors.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { checkChoice, checkField, checkNumber, checkOptionNames } from '../graph/validate.ts'
import { LANGUAGES } from '../languages/index.ts'
import { functionName } from '../languages/names.ts'
import {
  materialNode,
  type PictureOptions,
  type ReglCommand,
  reglCommand,
  shadertoyProgram,
} from './hosts.ts'
import { type Snippet, snippetOf } from './snippet.ts'

/** Each target's language: the languages themselves, and then the hosts. */
const LANGUAGE_OF = {
  ...LANGUAGES,
  // glslify mangles `uint` literals, and GLSL ES 1.00 code runs in both versions.
  glslify: LANGUAGES.glsl100,
  shadertoy: LANGUAGES.glsl300,
  three: LANGUAGES.glsl300,
  regl: LANGUAGES.glsl100,
  unity: LANGUAGES.hlsl,
  unreal: LANGUAGES.hlsl,
}

export type ShaderTarget = keyof typeof LANGUAGE_OF
export const TARGETS = Object.keys(LANGUAGE_OF) as ShaderTarget[]

export interface ShaderOptions<Target extends ShaderTarget = ShaderTarget> extends PictureOptions {
  /** Default `glsl300`. */
  readonly target?: Target
  /** The function's name, which begins every other name too. Default `field`. */
  readonly name?: string
}

interface Extras {
  /** For a material's `customProgramCacheKey`. */
  three: { readonly cacheKey: string }
  regl: { readonly command: ReglCommand }
}

export type Shader<Target extends ShaderTarget = ShaderTarget> = Snippet &
  (Target extends keyof Extras ? Extras[Target] : unknown)

const OPTIONS = ['target', 'name', 'dimensions', 'uniforms', 'precise', 'fade', 'params', 'time']

function glslifyModule({ code, name, uniforms, textures }: Snippet): string {
  const macros = Object.keys({ ...uniforms, ...textures }).map((id) => `#define ${id} ${id}\n`)
  const head = macros.length
    ? `// Keeps glslify from renaming the uniforms.\n${macros.join('')}`
    : ''
  return `${head}${code}\n#pragma glslify: export(${name})\n`
}

/** A field as shader code to paste into your own: one function, and only the helpers that it needs. */
export function toShader<Target extends ShaderTarget = 'glsl300'>(
  field: Field<FieldKind>,
  options?: ShaderOptions<Target>,
): Shader<Target>
export function toShader(given: Field<FieldKind>, options: ShaderOptions = {}): Shader {
  const field = checkField('toShader', given)
  const target = checkChoice('target', options?.target ?? 'glsl300', TARGETS)
  const isPicture = target === 'shadertoy' || target === 'regl'
  checkOptionNames(`The ${target} target`, options, [
    ...OPTIONS,
    ...(isPicture ? ['bounds', 'range'] : []),
  ])
  checkNumber('dimensions', options.dimensions ?? 2, { min: 2, max: 3, whole: true })
  if (typeof (options.name ?? '') !== 'string')
    throw new InputError(`name must be some text, not ${show(options.name)}.`)
  const language = LANGUAGE_OF[target]
  const name = functionName(options.name ?? 'field', language)
  if (isPicture) return (target === 'regl' ? reglCommand : shadertoyProgram)(field, name, options)

  if (target === 'unity' || target === 'unreal')
    return materialNode(field, name, options, target === 'unity')
  const { main: _, ...snippet } = snippetOf(field, options, { name, language })
  if (target === 'glslify') return { ...snippet, code: glslifyModule(snippet) }
  return {
    ...snippet,
    ...(target === 'three' && { cacheKey: snippet.code }),
  }
}
