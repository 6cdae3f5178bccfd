/**
 * A program as shader text. A language is a table (`language.ts`): how it spells types, declarations
 * and functions, and a handler for each operation that it writes in its own way. `expressions` and
 * `functions` walk a program and ask the table, so they know no language; `module` puts a whole text
 * together. This file lists the languages. Each is a target of `toShader` under its name here.
 */
import { GLSL_100, GLSL_100_DATA } from './glsl100.ts'
import { GLSL_300, GLSL_300_DATA } from './glsl300.ts'
import { GODOT, GODOT_DATA } from './godot.ts'
import { HLSL, HLSL_DATA } from './hlsl.ts'
import type { DataSyntax, Language } from './language.ts'
import { WGSL, WGSL_DATA } from './wgsl.ts'

export const LANGUAGES = {
  glsl300: GLSL_300,
  glsl100: GLSL_100,
  wgsl: WGSL,
  hlsl: HLSL,
  godot: GODOT,
}

type Name = keyof typeof LANGUAGES

const DATA: Record<Name, DataSyntax> = {
  glsl300: GLSL_300_DATA,
  glsl100: GLSL_100_DATA,
  wgsl: WGSL_DATA,
  hlsl: HLSL_DATA,
  godot: GODOT_DATA,
}

export const dataSyntaxOf = (language: Language): DataSyntax =>
  DATA[(Object.keys(LANGUAGES) as Name[]).find((name) => LANGUAGES[name] === language) as Name]
