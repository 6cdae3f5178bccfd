/** The palettes that colour land whose graph has no output called `color`. */

/** A palette's colours, from the shore upwards. The last covers steep slopes at any height. */
export const ZONES = ['beach', 'low', 'middle', 'high', 'rock', 'peak', 'cliff'] as const

const PALETTES = {
  green: ['#d6c99c', '#789e59', '#4a7842', '#85805c', '#80756e', '#f5f7ff', '#80756e'],
  canyon: ['#a8976c', '#9c6b48', '#a85a38', '#c27c4c', '#c99562', '#d8b584', '#99492e'],
  sand: ['#d2ab72', '#cfa268', '#d8ae72', '#e0b87c', '#e6c288', '#eed09c', '#d9a868'],
  sky: ['#3f78c4', '#3f78c4', '#6b9ad6', '#b4cdec', '#e2ebf7', '#ffffff', '#e2ebf7'],
  grey: ['#6e6e6e', '#6e6e6e', '#808080', '#9c9c9c', '#b4b4b4', '#d0d0d0', '#949494'],
}

export type PaletteName = keyof typeof PALETTES
export const PALETTE_NAMES = Object.keys(PALETTES) as PaletteName[]

/** A palette's colour for each zone, as red, green and blue from 0 to 1. */
export const colorsOf = (name: PaletteName): Record<(typeof ZONES)[number], number[]> =>
  Object.fromEntries(
    ZONES.map((zone, index) => [
      zone,
      [1, 3, 5].map((at) => Number.parseInt(PALETTES[name][index].slice(at, at + 2), 16) / 255),
    ]),
  ) as never
