/** Draws a graph in the terminal. */

import { withOwnGrid } from '../bake/plan/own-samples.ts'
import { InputError } from '../base/errors.ts'
import { sampler } from '../engines/reference/sampler.ts'
import { shadeHeights } from '../formats/preview.ts'
import { checkBounds, DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Bounds, Field, FieldKind, Node } from '../graph/field.ts'
import { graphNotes } from '../graph/notes.ts'
import { gridOver, pointOf } from '../jobs/job.ts'
import { PRESETS } from '../presets/index.ts'
import { type GraphFlags, loadSimulated } from './load-graph.ts'
import { note, print, showNotes } from './terminal.ts'

interface PreviewFlags extends GraphFlags {
  readonly size?: { readonly width: number; readonly height?: number }
  readonly bounds?: Bounds
  readonly plain?: boolean
  readonly color?: boolean
}

/** The characters of a plain preview, from the lowest value to the highest. */
const INKS = ' .:-=+*#%@'
const MOST_SAMPLES_A_SIDE = 1000

/**
 * Returns the part of an ANSI colour code that follows 38 or 48: true colour, or the nearest of the
 * 256-colour palette.
 */
function colorCode(rgb: ArrayLike<number>): string {
  const [red, green, blue] = Array.from(rgb, (x) => Math.round(Math.min(Math.max(x, 0), 255)))
  if (process.stdout.isTTY && process.stdout.getColorDepth() < 24) {
    return `5;${16 + [red, green, blue].reduce((index, x) => 6 * index + Math.round(x / 51), 0)}`
  }
  return `2;${red};${green};${blue}`
}

export async function previewCommand(graph: string, flags: PreviewFlags): Promise<void> {
  const field: Field<FieldKind> = await loadSimulated(graph, flags)
  const { columns = 64, rows = 33 } = process.stdout
  const bounds = checkBounds(flags.bounds ?? withOwnGrid(field as Node).bounds ?? DEFAULT_BOUNDS)
  const aspect = Math.abs((bounds[3] - bounds[1]) / (bounds[2] - bounds[0]))
  // A character is two samples high.
  const fitted = Math.max(1, Math.floor(Math.min(columns, (2 * (rows - 2)) / aspect)))
  const { width, height = width } = flags.size ?? {
    width: fitted,
    height: Math.min(Math.ceil(fitted * aspect), 2 * rows),
  }
  if (Math.max(width, height) > MOST_SAMPLES_A_SIDE) {
    throw new InputError(
      `A preview has at most ${MOST_SAMPLES_A_SIDE} samples a side, not ${width}×${height}. For more, use bake --preview.`,
    )
  }
  const grid = gridOver(bounds, width, height)
  const sample = sampler(field, { params: flags.set, time: flags.time })
  showNotes(graphNotes(field as Node, { params: flags.set }))
  const values = Array.from({ length: width * height }, (_, i) => {
    const [x, y] = pointOf(grid, i % width, Math.floor(i / width))
    const value = [sample(x, y)].flat()
    if (value.every(Number.isFinite)) return value
    throw new InputError(
      `The graph gives ${value} at (${x}, ${y}). Look for a division by zero, or a huge value.`,
    )
  })
  const sorted = Float64Array.from(values.flat()).sort()
  const [low, high] = field.kind === 'color' ? [0, 1] : [sorted[0], sorted[sorted.length - 1]]
  const shades = values.map((value) => value.slice(0, 3).map((x) => (x - low) / (high - low || 1)))

  const isPlain =
    flags.plain || !(flags.color || (process.stdout.isTTY && process.stdout.getColorDepth() >= 8))
  const shaded =
    field.kind === 'scalar' &&
    shadeHeights(Float64Array.from(values.flat()), width, PRESETS.get(graph)?.tint)
  const rgbAt = (i: number): ArrayLike<number> =>
    shaded ? shaded.subarray(3 * i, 3 * i + 3) : [...shades[i], 0].slice(0, 3).map((x) => 255 * x)
  for (let y = 0; y < height; y += 2) {
    const cells = Array.from({ length: width }, (_, x) => {
      const [upper, lower] = [y, Math.min(y + 1, height - 1)].map((row) => row * width + x)
      if (!isPlain) return `\x1b[38;${colorCode(rgbAt(upper))};48;${colorCode(rgbAt(lower))}m▀`
      const both = [...shades[upper], ...shades[lower]]
      return INKS.at(
        Math.max(
          0,
          Math.min(
            INKS.length - 1,
            Math.floor((both.reduce((a, b) => a + b) / both.length) * INKS.length),
          ),
        ),
      )
    })
    print(cells.join('') + (isPlain ? '' : '\x1b[0m'))
  }
  if (field.kind !== 'color')
    note(
      `From ${Number(low.toPrecision(4))} to ${Number(high.toPrecision(4))}, over ${bounds.join(', ')}.`,
    )
}
