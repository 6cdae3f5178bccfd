/**
 * Every bake takes the same four steps:
 *
 *     request ─planBake─▶ plan ─runPlan─▶ engine ─bands─▶ sinks
 *
 * An entry point turns its own options into a request, in which every default is resolved: `map`,
 * `chunk`, `tiles/` and `files/` each do that for one family of options. `planBake` checks the params
 * and makes the jobs. From there on only the plan travels, and running it decides nothing more.
 * Nothing in `bake/` needs Node.
 */
import type { Bounds, Node } from '../../graph/field.ts'
import type { Settings } from '../../graph/inputs.ts'
import { interned } from '../../graph/intern.ts'
import { declaredInputs } from '../../graph/lower.ts'
import { graphNotes } from '../../graph/notes.ts'
import { combinedGraph } from '../../jobs/channels.ts'
import { type Grid, type Job, settingsOn } from '../../jobs/job.ts'
import type { Rounding } from '../../jobs/parts.ts'
import { sliced } from '../../jobs/slices.ts'
import type { NumberedFrame } from './frames.ts'
import type { BakeOptions } from './options.ts'
import { type SharedJob, shareJobs, withField } from './shared-jobs.ts'

export interface OutputRequest {
  /** Empty, if a single field is baked. */
  readonly name: string
  /** The field as the user gave it. */
  readonly source: Node
  /** The field to compute on each face, if that is not the source itself: scaled, projected, or its normals. */
  readonly faces?: readonly Node[]
  readonly grid: Grid
  readonly bounds: Bounds
  readonly rounding?: Rounding
}

export interface BakeRequest
  extends Pick<BakeOptions, 'params' | 'time' | 'fade'>,
    Pick<Job, 'slices' | 'whole' | 'avoidsEval'> {
  readonly outputs: readonly OutputRequest[]
  /** Fields that are not baked, but whose params may be set. */
  readonly relatives?: readonly Node[]
  /** The names of a cube's faces. Default: one face, with no name. */
  readonly faces?: readonly string[]
  /** Default: one still, at `time`. */
  readonly frames?: readonly NumberedFrame[]
}

export interface Output extends Pick<OutputRequest, 'name' | 'source' | 'rounding'> {
  /** The job that would bake this output alone, on each face. */
  readonly faces: readonly Job[]
}

/** One face in one frame. Each output makes one map of it. */
export interface PlannedMap {
  /** The face's name and the frame's number, which set its files' names apart from the others'. */
  readonly suffixes: readonly string[]
  readonly jobs: readonly SharedJob[]
}

export interface Plan<Planned extends Output = Output> {
  readonly outputs: readonly Planned[]
  /** The output that stands for the whole bake, in its preview and its notes. */
  readonly lead: Planned
  readonly maps: readonly PlannedMap[]
  /** The params that were set, for the simulations that must run first. */
  readonly params: Settings['params']
  /** The notes that are known before a sample is computed. */
  readonly notes: readonly string[]
}

const leadOf = (outputs: readonly Output[]): Output =>
  outputs.find(({ name }) => name === 'height') ??
  outputs.find(({ source }) => source.kind === 'scalar') ??
  outputs[0]

/** Refuses a param that none of the fields has, or that is out of its limits. */
function checkParams({ outputs, relatives = [], params }: BakeRequest): void {
  if (params === undefined) return
  const fields = [...outputs.map(({ source }) => source), ...relatives]
  declaredInputs(interned(combinedGraph(fields))).inputs({ params })
}

function atTime({ job, parts, alone }: SharedJob, time: number): SharedJob {
  const moved = (original: Job): Job => ({ ...original, settings: { ...original.settings, time } })
  return { job: moved(job), parts, alone: alone.map(moved) }
}

/** Checks all that can be checked before an engine starts. */
export function planBake(request: BakeRequest): Plan {
  checkParams(request)
  const { slices, whole, avoidsEval, faces = [''], frames } = request
  // The caller may change their params while this is baked.
  const params = request.params && { ...request.params }

  const fieldsByOutput = request.outputs.map(({ source, faces: fields = [source] }) =>
    slices ? fields.map(sliced) : fields,
  )
  const outputs = request.outputs.map(({ name, source, rounding, grid, bounds }, index): Output => {
    const settings = settingsOn(grid, request)
    const common = { grid, bounds, settings, slices, whole, avoidsEval }
    const jobs = fieldsByOutput[index].map((field) => withField(common, interned(field)))
    return { name, source, rounding, faces: jobs }
  })

  const maps: PlannedMap[] = []
  for (const [face, faceName] of faces.entries()) {
    const jobs = shareJobs(
      outputs.map((output, index) => ({
        output: index,
        job: output.faces[face],
        field: fieldsByOutput[index][face],
        rounding: output.rounding,
      })),
    )
    if (!frames) maps.push({ suffixes: [faceName], jobs })
    for (const { number, time } of frames ?? [])
      maps.push({ suffixes: [faceName, number], jobs: jobs.map((job) => atTime(job, time)) })
  }

  const notes: string[] = []
  for (const {
    source,
    faces: [{ settings }],
  } of outputs)
    notes.push(...graphNotes(source, { params: settings.params }))
  return { outputs, lead: leadOf(outputs), maps, params, notes }
}

export const withNotes = <Noted extends Plan>(plan: Noted, notes: readonly string[]): Noted =>
  notes.length > 0 ? { ...plan, notes: [...plan.notes, ...notes] } : plan
