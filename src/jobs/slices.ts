/**
 * A volume is a job with `slices`: one grid, baked at each of several values of z. The z is a hidden
 * param, so every slice runs the same compiled code. The public options call a slice a layer; inside,
 * that word is kept for the materials of a terrain.
 */
import type { Node } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { param } from '../graph/params.ts'
import { at, component, position, vector } from '../nodes/index.ts'
import type { Job } from './job.ts'

const SLICE_Z = 'the z of this layer'

const slicedFields = new WeakMap<Node, Node>()

/** Returns a 2D field that reads `field` in 3D, at the z of the slice that is being baked. */
export function sliced(field: Node): Node {
  if (!slicedFields.has(field)) {
    const [x, y] = (['x', 'y'] as const).map((axis) => component(position(), { axis }))
    slicedFields.set(field, at(field, vector(x, y, param(SLICE_Z))) as Node)
  }
  return slicedFields.get(field) as Node
}

const settingsAt = (settings: Settings, z: number): Settings => ({
  ...settings,
  params: { ...settings.params, [SLICE_Z]: z },
})

/** Returns the settings of each slice. A flat map counts as one slice. */
export const settingsOfSlices = ({ settings, slices }: Job): Settings[] =>
  slices?.map((z) => settingsAt(settings, z)) ?? [settings]

/** Returns one slice of a volume as a flat job. A flat job is returned as it is. */
export const sliceOf = (job: Job, index: number): Job =>
  job.slices
    ? { ...job, slices: undefined, settings: settingsAt(job.settings, job.slices[index]) }
    : job

/** A job's rows are counted on through all its slices, as if they lay one below the other. */
export const rowCount = ({ grid, slices }: Job): number => grid.height * (slices?.length ?? 1)
