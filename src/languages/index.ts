/**
 * A program as shader text. A language is a table (`language.ts`): how it spells types, declarations
 * and functions, and a handler for each operation that it writes in its own way. `expressions` and
 * `functions` walk a program and ask the table, so they know no language; `module` puts a whole text
 * together. This file lists the languages. Each is a target of `toShader` under its name here.
 */
import { GLSL_100 } from './glsl100.ts'
import { GLSL_300 } from './glsl300.ts'
import { GODOT } from './godot.ts'
import { HLSL } from './hlsl.ts'
import { WGSL } from './wgsl.ts'

export const LANGUAGES = {
  glsl300: GLSL_300,
  glsl100: GLSL_100,
  wgsl: WGSL,
  hlsl: HLSL,
  godot: GODOT,
}
