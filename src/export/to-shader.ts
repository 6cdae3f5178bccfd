/**
 * `toShader`: a field as a snippet for someone else's shader. This file checks the options and picks
 * the language. `snippet` lowers the field, anchors it if it is to be `precise`, and writes it with its
 * uniforms and textures. `hosts` wraps that for programs that want more than a function.
 */

import { checkChoice, checkNumber, checkOptionNames } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind } from '../graph/field.ts'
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
  /** The shading language or host to write for. Default `glsl300`. */
  readonly target?: Target
  /**
   * The function's name, which is also the prefix of every other global name in the code. Default
   * `field`.
   */
  readonly name?: string
}

/** The properties that only some targets add to the result. */
interface Extras {
  /** The string to return from a material's `customProgramCacheKey`. */
  three: { readonly cacheKey: string }
  regl: { readonly command: ReglCommand }
}

/**
 * The result of `toShader`. `values()` returns arrays if the shader is `precise`, and numbers
 * otherwise.
 */
export type Shader<Target extends ShaderTarget = ShaderTarget, Precise = boolean> = Snippet<
  // biome-ignore lint/suspicious/noExplicitAny: where it is not known, a program may take them for either
  boolean extends Precise ? any : Precise extends true ? Float32Array : number
> &
  (Target extends keyof Extras ? Extras[Target] : unknown)

/** Matches the names that the shaders of three.js's materials declare. */
const THREE_NAMES =
  /^(roughness|metalness|opacity|diffuse|emissive|specular|shin|thick|transm|clear|disp|irid|reflect|matcap|center|rotation|scale|size|ior|fog|v[A-Z])|Map|Color|Scale|Matrix/

const OPTIONS = ['target', 'name', 'dimensions', 'uniforms', 'precise', 'fade', 'params', 'time']

function glslifyModule({ code, name, uniforms, textures }: Snippet): string {
  const macros = Object.keys({ ...uniforms, ...textures }).map((id) => `#define ${id} ${id}\n`)
  const head = macros.length
    ? `// Keeps glslify from renaming the uniforms.\n${macros.join('')}`
    : ''
  return `${head}${code}\n#pragma glslify: export(${name})\n`
}

/** A field as shader code to paste into your own: one function, and only the helpers that it needs. */
export function toShader(field: Field<FieldKind>): Shader<'glsl300', false>
export function toShader<Target extends ShaderTarget = 'glsl300'>(
  field: Field<FieldKind>,
  options: ShaderOptions<Target> & { readonly precise: true },
): Shader<Target, true>
export function toShader<Target extends ShaderTarget = 'glsl300'>(
  field: Field<FieldKind>,
  options?: ShaderOptions<Target> & { readonly precise?: false },
): Shader<Target, false>
export function toShader<Target extends ShaderTarget = 'glsl300'>(
  field: Field<FieldKind>,
  options?: ShaderOptions<Target>,
): Shader<Target>
export function toShader(uncheckedField: Field<FieldKind>, options: ShaderOptions = {}): Shader {
  const field = checkField('toShader', uncheckedField)
  const target = checkChoice('target', options?.target ?? 'glsl300', TARGETS)
  const isPicture = target === 'shadertoy' || target === 'regl'
  checkOptionNames(`The ${target} target`, options, [
    ...OPTIONS,
    ...(isPicture ? ['bounds', 'range'] : ['binding']),
  ])
  checkNumber('dimensions', options.dimensions ?? 2, { min: 2, max: 3, whole: true })
  if (typeof (options.name ?? '') !== 'string')
    throw new InputError(`name must be some text, not ${show(options.name)}.`)
  const language = LANGUAGE_OF[target]
  const name = functionName(options.name ?? 'field', language)
  if (isPicture) return (target === 'regl' ? reglCommand : shadertoyProgram)(field, name, options)

  const { binding } = options
  const isGroupAndBinding =
    target === 'wgsl' && /^\d+,\d+$/.test(`${binding}`) && Array.isArray(binding)
  if (binding !== undefined && !isGroupAndBinding && binding !== 'arguments')
    throw new InputError(
      `binding must be "arguments", or two numbers for wgsl, not ${show(binding)}.`,
    )

  if (target === 'unity' || target === 'unreal')
    return materialNode(field, name, options, target === 'unity')
  const { main: _, ...snippet } = snippetOf(
    field,
    { ...options, uniforms: options.uniforms ?? target === 'godot' },
    { name, language, time: target === 'godot' ? 'TIME' : undefined },
  )
  let { code } = snippet
  if (target === 'glslify') code = glslifyModule(snippet)
  if (isGroupAndBinding)
    code = code.replace(
      /@group\(1\) @binding\((\d+)/g,
      (_, slot) => `@group(${binding[0]}) @binding(${+binding[1] + +slot}`,
    )
  if (target !== 'three') return { ...snippet, code }
  // A macro with parameters renames only calls, so three.js's variable of the same name is left
  // alone.
  if (THREE_NAMES.test(name)) code = `#define ${name}(p) ${name}_Field(p)\n${code}`
  return { ...snippet, code, cacheKey: code } as Shader
}
