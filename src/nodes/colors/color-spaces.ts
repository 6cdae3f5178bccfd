/**
 * Converts colours from straight (not premultiplied) RGBA to other spaces and back, and blends them
 * there.
 */

import {
  add,
  apply,
  componentsOf,
  construct,
  div,
  literal,
  mul,
  named,
  sub,
  swizzle,
} from '../../compiler/build.ts'
import type { Expr } from '../../compiler/program.ts'
import { TINY } from '../../compiler/sentinels.ts'

export const SPACES = ['rgb', 'premultiplied', 'hsl'] as const
export type Space = (typeof SPACES)[number]

export const BLEND_SPACE = {
  default: 'rgb',
  choices: ['rgb', 'premultiplied', 'hsl', 'hslShorter'],
  description:
    'Where colours are blended. Plain HSL never passes through red; the shorter way may.',
} as const

/** Channels closer than this are grey, which has no hue. */
const GREY = 1e-6

/** Returns hue (in turns), saturation and lightness. A grey has a hue and a saturation of 0. */
function toHsl(rgb: Expr): Expr {
  const [r, g, b] = componentsOf(rgb)
  const [brightest, darkest] = (['max', 'min'] as const).map((op) =>
    named(op === 'max' ? 'most' : 'least', apply(op, apply(op, r, g), b)),
  )
  const chroma = named('chroma', sub(brightest, darkest))
  const hueFrom = (x: Expr, y: Expr, sextant: number): Expr =>
    add(div(sub(x, y), apply('max', chroma, GREY)), sextant)
  const sextants = apply(
    'select',
    apply('less', r, brightest),
    apply('select', apply('less', g, brightest), hueFrom(r, g, 4), hueFrom(b, r, 2)),
    hueFrom(g, b, 0),
  )
  const saturation = div(
    chroma,
    apply('max', sub(1, apply('abs', sub(add(brightest, darkest), 1))), GREY),
  )
  const hueAndSaturation = mul(
    construct(apply('fract', div(sextants, 6)), apply('clamp', saturation, 0, 1)),
    apply('step', GREY, chroma),
  )
  return construct(hueAndSaturation, div(add(brightest, darkest), 2))
}

function fromHsl(hsl: Expr): Expr {
  const [hue, saturation, lightness] = componentsOf(hsl)
  const hueWave = sub(
    apply('abs', sub(apply('mod', add(mul(hue, 12), literal([0, 8, 4])), 12), 6)),
    3,
  )
  const pure = named('pure', apply('clamp', hueWave, -1, 1))
  return add(mul(pure, mul(saturation, apply('min', lightness, sub(1, lightness)))), lightness)
}

export function intoSpace(color: Expr, space: Space): Expr {
  const rgb = swizzle(color, [0, 1, 2])
  const alpha = swizzle(color, [3])
  return space === 'rgb'
    ? color
    : named(space, construct(space === 'hsl' ? toHsl(rgb) : mul(rgb, alpha), alpha))
}

export function fromSpace(value: Expr, space: Space): Expr {
  const parts = swizzle(value, [0, 1, 2])
  const alpha = swizzle(value, [3])
  if (space === 'rgb') return value
  return construct(space === 'hsl' ? fromHsl(parts) : div(parts, apply('max', alpha, TINY)), alpha)
}

/** Blends along a chain of colours. `shares[k]` is how far the blend has gone from colour k to the next. */
export function blendChain(
  colors: readonly Expr[],
  shares: readonly Expr[],
  blendSpace: (typeof BLEND_SPACE.choices)[number],
): Expr {
  const space = blendSpace === 'hslShorter' ? 'hsl' : blendSpace
  const values = colors.map((color) => intoSpace(color, space))
  let blended = values[0]
  for (const [index, share] of shares.entries()) {
    if (blendSpace === 'hslShorter') {
      // Shift the next hue by whole turns, to within half a turn of the previous one.
      const turns = apply('floor', add(swizzle(sub(values[index + 1], values[index]), [0]), 0.5))
      values[index + 1] = sub(values[index + 1], construct(turns, 0, 0, 0))
    }
    blended = named('color', apply('mix', blended, values[index + 1], share))
  }
  const color = fromSpace(blended, space)
  return space === 'rgb' ? color : apply('clamp', color, 0, 1)
}
