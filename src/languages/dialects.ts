/** How the shading languages differ in their words. */
import type { Dialect, Type } from '../compiler/program.ts'

export function typeName(type: Type, dialect: Dialect): string {
  if (dialect === 'hlsl') return type.replace('vec', 'float')
  if (dialect === 'wgsl')
    return type === 'bool' ? type : type[0] === 'v' ? `${type}f` : `${type[0]}32`
  return dialect === 100 && type === 'uint' ? 'vec4' : type
}

/** A parameter, or with `keyword` a variable. */
export const declaration = (
  type: Type,
  name: string,
  dialect: Dialect,
  keyword?: 'let' | 'var',
): string =>
  dialect !== 'wgsl'
    ? `${typeName(type, dialect)} ${name}`
    : keyword
      ? `${keyword} ${name}`
      : `${name}: ${typeName(type, dialect)}`

export const signature = (type: Type, name: string, params: string, dialect: Dialect): string =>
  dialect === 'wgsl'
    ? `fn ${name}(${params}) -> ${typeName(type, dialect)}`
    : `${typeName(type, dialect)} ${name}(${params})`
