/**
 * Turns the Bake tab's choices into a bake's options, and into the command line that does the same.
 */
import type { GraphJSON } from 'noiseloom'
import type { FileOptions } from 'noiseloom/files'
import { allEntriesOf, fieldWithoutImages, hintsOf } from './graph.ts'
import { extentOf, worldOf } from './world.ts'

/** Sizes that double from `first`, each with `more` added. */
const doubling = (first: number, count: number, more = 0): number[] =>
  Array.from({ length: count }, (_, step) => first * 2 ** step + more)

/** The sizes that the bake dialog suggests, and its default size, by what the bake is for. */
export const PURPOSES = {
  Heightmap: { sizes: doubling(256, 7), defaultSize: 1024 },
  Unity: { sizes: doubling(32, 8, 1), defaultSize: 1025 },
  Unreal: { sizes: [127, 253, 505, 1009, 2017, 4033, 8129], defaultSize: 1009 },
  Godot: { sizes: doubling(256, 6), defaultSize: 1024 },
  Blender: { sizes: doubling(256, 5, 1), defaultSize: 1025 },
  Mesh: { sizes: doubling(64, 7, 1), defaultSize: 513 },
  'Normal map': { sizes: doubling(256, 6), defaultSize: 1024 },
  Planet: { sizes: doubling(256, 7), defaultSize: 2048 },
}
export type Purpose = keyof typeof PURPOSES

export const GAME_ENGINES: Partial<Record<Purpose, FileOptions['for']>> = {
  Unity: 'unity',
  Unreal: 'unreal',
  Godot: 'godot',
  Blender: 'blender',
}
export const FORMATS = [
  'png',
  'r16',
  'f32',
  'tif',
  'exr',
  'npy',
  'terrain-rgb',
  'terrarium',
] as const
export const SURFACES = ['sphere', 'cube', 'mercator', 'cylinder'] as const
export const NORMALS = ['opengl', 'directx'] as const

export interface BakeChoices {
  readonly purpose: Purpose
  /** The size as typed: `N` or `WxH`. */
  readonly size: string
  readonly format: (typeof FORMATS)[number]
  readonly surface: (typeof SURFACES)[number]
  readonly normals: (typeof NORMALS)[number]
  readonly tileSize?: number
  readonly isFitted: boolean
  readonly hasAllOutputs: boolean
}

export const hasFormat = ({ purpose }: BakeChoices): boolean =>
  purpose === 'Heightmap' || purpose === 'Planet'
/** Whether the file holds whole-number levels, which need a range. */
export const hasLevels = (choices: BakeChoices): boolean =>
  hasFormat(choices) && ['png', 'r16'].includes(choices.format)

/**
 * Whether to put samples on the edges of the bounds. A dropped heightmap's bounds end on its last
 * samples, so a bake of the same size then gives back its exact heights.
 */
const isInclusive = (purpose: Purpose, graph: GraphJSON): boolean =>
  ['Heightmap', 'Normal map'].includes(purpose) &&
  allEntriesOf(graph).some(
    ({ type, pixels }) => hintsOf(graph, type).isHeightmap && typeof pixels === 'string',
  )

/**
 * Parses the size. A single number is the width, and the height then follows the world's shape,
 * unless the purpose needs a square.
 */
function sizeOf(
  { size, purpose }: BakeChoices,
  graph: GraphJSON,
): Pick<FileOptions, 'width' | 'height'> {
  const [, width, given] = (/^\s*(\d+)\s*(?:[x×]\s*(\d+))?\s*$/i.exec(size) ?? []).map(Number)
  if (!width)
    throw new Error(
      `The size must be a number of samples, such as 1024 or 2048x1024, not "${size}".`,
    )
  const [across, down] = extentOf(worldOf(graph))
  const isSquare = ['Unity', 'Mesh', 'Planet'].includes(purpose)
  const ends = Number(isInclusive(purpose, graph))
  const height =
    given || (isSquare ? width : Math.max(Math.round(((width - ends) * down) / across), 1) + ends)
  return given || height !== width ? { width, height } : { width }
}

export function optionsOf(choices: BakeChoices, graph: GraphJSON): FileOptions {
  const { purpose, format, surface, normals, tileSize } = choices
  const { name, scale } = worldOf(graph)
  const size = {
    ...sizeOf(choices, graph),
    ...(isInclusive(purpose, graph) && { inclusive: true }),
  }
  const inMetres = scale !== 1 && fieldWithoutImages(graph).kind === 'scalar' && { scale }
  const gameEngine = GAME_ENGINES[purpose]
  if (gameEngine)
    return {
      output: name,
      for: gameEngine,
      ...size,
      ...(tileSize && { tileSize }),
      ...inMetres,
      outputs: 'all',
    }
  if (purpose === 'Mesh') return { output: `${name}.glb`, ...size, ...inMetres }
  if (purpose === 'Normal map') return { output: `${name}-normal.png`, ...size, normals }
  const isElevation = format === 'terrain-rgb' || format === 'terrarium'
  return {
    output: `${name}.${isElevation ? 'png' : format}`,
    ...size,
    ...(isElevation && { format }),
    ...(purpose === 'Planet' && { surface }),
    ...inMetres,
    ...(choices.isFitted && hasLevels(choices) && { range: 'fit' }),
    ...((format === 'tif' || format === 'exr') && { compress: true }),
    ...(choices.hasAllOutputs && graph.outputs && { outputs: 'all' }),
  }
}

export function commandOf(
  { output, width, height, ...rest }: FileOptions,
  graph: GraphJSON,
): string {
  const flags = Object.entries(rest).map(([key, value]) => {
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
    return value === true ? flag : `${flag} ${value}`
  })
  const size = height ? `${width}x${height}` : width
  return [
    'npx noiseloom bake',
    `${worldOf(graph).name}.json -o ${output} --size ${size}`,
    ...flags,
  ].join(' ')
}
