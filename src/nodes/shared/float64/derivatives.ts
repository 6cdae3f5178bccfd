/** How smooth the kernels are, for interpolating them. */

import type { Derivatives, DerivativesOf } from '../../../compiler/coarse/bounds.ts'
import type { Fn } from '../../../compiler/program.ts'

/**
 * Bounds on each kernel's first four derivatives: the greatest that a search finds along any line,
 * plus a margin.
 */
export const DERIVATIVES: Readonly<Record<string, Derivatives>> = {
  simplex2: [7.7, 58, 540, 8100],
  simplex3: [12.7, 110, 2400, Infinity],
  perlin2: [3.4, 16, 165, Infinity],
  perlin3: [4.5, 19, 230, Infinity],
}

/**
 * The value of Perlin's last setting for quintic quality. The lower qualities leave creases, so
 * they have no bounds.
 */
const QUINTIC = 2

export const derivativesOf: DerivativesOf = ({ name, kernel }) =>
  name.startsWith('perlin') && kernel?.settings.at(-1) !== QUINTIC ? undefined : DERIVATIVES[name]

export const isSeparable = ({ name }: Fn): boolean => name.startsWith('perlin')
