/**
 * Describes an erosion node's simulation: its settings, the fields to sample, and its cache key.
 */
import { InputError } from '../../../base/errors.ts'
import { bodyOf, functionsOf } from '../../../compiler/program.ts'
import { referenceAt } from '../../../compiler/reference.ts'
import { contentKey } from '../../../graph/content-key.ts'
import { isNode, type Node, type Scalar } from '../../../graph/field.ts'
import { compile } from '../../../graph/lower.ts'
import { type ParamValues, paramsUnder, type Simulation } from '../../../graph/simulations.ts'
import type { Survey } from '../../../simulation/erosion/coarse-to-fine.ts'
import { EROSION_VERSION, type Erosion } from '../../../simulation/erosion/index.ts'
import { createRunner } from '../../../simulation/erosion/thread.ts'
import script from '../../../simulation/erosion/thread.ts?script'
import { constant } from '../../inputs/values.ts'
import { type SiteArgs, siteOf } from './site.ts'

export interface SimulatedArgs extends SiteArgs {
  readonly strength: Scalar
  readonly deposition: Scalar
  readonly seaLevel: Scalar | null
  readonly seed: Scalar
  readonly hardness: Scalar
  readonly rain: Scalar
  readonly mask: Scalar
}

/** The arguments whose values the simulation depends on. */
export const SIMULATED = [
  'source',
  'strength',
  'deposition',
  'seaLevel',
  'seed',
  'hardness',
  'rain',
  'mask',
] as const

/** At these values a field changes nothing, and is not sampled. */
export const NEUTRAL = { hardness: 0.5, rain: 1, mask: 1 }

/**
 * The fields are always sampled at this many cells, so that the grids up to this size are the same
 * at any resolution.
 */
const BASE_SURVEY_CELLS = 256

/** Returns the values of only those params that `field` reads. */
export const ownParams = (field: unknown, params: ParamValues): ParamValues =>
  Object.fromEntries(paramsUnder([field]).map(({ name = '' }) => [name, params[name]]))

/** Evaluates a setting to a number. Throws if it varies with the point. */
function numberFrom(setting: Scalar, key: string, label: string, paramValues: ParamValues): number {
  if (!isNode(setting)) return setting as number
  const settings = { params: ownParams(setting, paramValues) }
  const { main, params } = compile(setting, 2, settings)
  if ([...functionsOf(main)].flatMap(bodyOf).includes(main.params[0]))
    throw new InputError(
      `${label}: ${key} must be the same everywhere. Give a number or a param, and vary hardness, rain or mask instead.`,
    )
  return referenceAt(main, [0, 0], params.inputs(settings))[0]
}

export function simulationOf(args: SimulatedArgs, label: string, params: ParamValues): Simulation {
  const site = siteOf(args)
  const number = (key: 'strength' | 'deposition' | 'seed' | 'seaLevel'): number =>
    numberFrom(args[key] as Scalar, key, label, params)
  const [strength, deposition] = (['strength', 'deposition'] as const).map((key) =>
    Math.min(Math.max(number(key), 0), 4),
  )
  const settings = {
    strength,
    deposition,
    seed: Math.floor(number('seed')) | 0,
    seaLevel: args.seaLevel === null ? null : number('seaLevel'),
  }
  const names = (['source', 'hardness', 'rain', 'mask'] as const).filter(
    (name) => name === 'source' || args[name] !== NEUTRAL[name],
  )
  const fields = names.map(
    (name) => (isNode(args[name]) ? args[name] : constant(args[name])) as Node,
  )
  const surveyed = (
    site.cells > BASE_SURVEY_CELLS ? [BASE_SURVEY_CELLS, site.cells] : [BASE_SURVEY_CELLS]
  ).map((cells) => siteOf(args, cells))

  function inputFrom(samples: readonly Float32Array[]): Erosion {
    const surveys = surveyed.map(({ cells, grid: { width, height } }, surveyIndex) => {
      const grids = names.map((name, index) => [
        name,
        { width, height, data: samples[surveyIndex * names.length + index] },
      ])
      return { cells, ...Object.fromEntries(grids) } as Survey
    })
    return { ...settings, cells: site.cells, surveys }
  }
  return {
    key: contentKey(
      ['erosion', EROSION_VERSION, site.bounds, site.cells, settings, names, ...fields],
      params,
    ),
    label,
    samplings: surveyed.flatMap(({ grid }) =>
      fields.map((field) => ({ field, grid, params: ownParams(field, params) })),
    ),
    length: site.grid.width * site.grid.height,
    results: [{ channels: 4 }, { channels: 1 }, { channels: 3, hasLevels: true }],
    inputFrom,
    createRunner,
    script,
  }
}
