/** Plans one output: its grid, the field that is really baked, and its file. */
import { InputError, show } from '../compiler/errors.ts'
import type { Format } from '../formats/encoders.ts'
import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import { type Bounds, type Node, nodesOf } from '../graph/field.ts'
import { groundOf } from '../graph/ground.ts'
import { isParam } from '../graph/inputs.ts'
import { interned } from '../graph/intern.ts'
import { type Place, placeOfGrid } from '../graph/place.ts'
import { constant } from '../nodes/index.ts'
import { channelsOf, together } from './channels.ts'
import { type Encoding, formatOf, planEncoding } from './encoding.ts'
import { planJob } from './job.ts'
import type { Member } from './members.ts'
import { type PlanOptions, SERIES_OPTIONS } from './options.ts'
import { exactOn, ownRange } from './own-samples.ts'
import { type OwnJob, withField } from './shared-jobs.ts'
import { sliced } from './slices.ts'
import { planSurface, type Surface } from './surfaces.ts'

export interface Output extends Omit<Member, 'options'> {
  /** The job that would bake it alone, on each face. */
  readonly faces: readonly OwnJob[]
  /** Without one, it goes to an array. */
  readonly encoding?: Encoding
  /** Of its file, before the suffixes of faces and frames. With an encoding and no path, it goes to a stream. */
  readonly path?: string
  /** Of its samples, if the graph knows where it lies. */
  readonly place?: Place
  /** The options that its file records. */
  readonly recorded: Pick<PlanOptions, (typeof SERIES_OPTIONS)[number] | 'inclusive' | 'fade'>
}

/** What the outputs of a bake have in common. */
interface Common {
  readonly main: Node
  /** A graph with every param that may be set. */
  readonly whole: Node
  /** The metres in a unit, even for an output that it does not multiply. */
  readonly scale: number
}

/** The sizes and edges that follow from the format and the surface. */
function withDefaults(
  options: PlanOptions,
  format: Format | undefined,
  surface: Surface,
): PlanOptions {
  const isMesh = format === 'glb'
  const { width = isMesh ? 513 : 1024 } = options
  const isRound = surface.name === 'sphere' || surface.name === 'cylinder'
  const { height = isRound ? Math.ceil(width / 2) : width } = options
  const inclusive = isMesh || options.inclusive
  // GL puts a texel's sample at its middle.
  const [dx, dy] = surface.name === 'cube' && !inclusive ? [1 / width, 1 / height] : [0, 0]
  const whole = surface.bounds.map((edge, side) => edge + (side % 2 ? dy : dx)) as unknown as Bounds
  const range = options.range ?? (options.normals && [-1, 1])
  return { ...options, width, height, inclusive, bounds: options.bounds ?? whole, range }
}

function checkFormat({ layers, normals }: PlanOptions, format: Format | undefined): void {
  if (layers && format && format !== 'npy' && format !== 'f32')
    throw new InputError(`A volume does not fit in ${format}. Bake to .npy or .f32.`)
  if (normals && format === 'glb')
    throw new InputError(
      'A mesh has normals of its own. Leave out --normals, or bake them to a .png.',
    )
}

/** A field that costs nothing to compile, and has the params of another. */
const paramsOf = (field: Node): Node =>
  channelsOf(together([constant(0) as Node, ...[...nodesOf(field)].filter(isParam)]), 0, 1)

/** Runs `plan`, and says which output its complaints are about. */
function about<T>(name: string, plan: () => T): T {
  try {
    return plan()
  } catch (error) {
    throw name && error instanceof InputError
      ? new InputError(`The output ${show(name)}: ${error.message}`)
      : error
  }
}

export function planOutput(
  { options: given, ...member }: Member,
  { main, whole, scale }: Common,
): Output {
  const { name, source, rounding } = member
  const surface = planSurface(given, main.bounds ?? DEFAULT_BOUNDS)
  const format = formatOf(given)
  const options = withDefaults({ ...given, range: ownRange(source, given) }, format, surface)
  const { width, height, bounds, inclusive, params, time, fade, normals, layers, output } = options
  checkFormat(options, format)
  const isFlat = surface.name === 'plane'
  const common = planJob(paramsOf(whole), { width, height, bounds, inclusive, params, time, fade })
  const faces = surface.faces.map((face) => {
    const shown = normals
      ? about(name, () => surface.normalMap(source, face, common.bounds))
      : surface.flatten(isFlat ? exactOn(source, common.grid) : source, face)
    const given = layers === undefined ? shown : sliced(shown)
    return { ...withField(common, interned(given)), given }
  })

  const ground = isFlat ? (groundOf(source) ?? groundOf(main)) : undefined
  const own = ground && placeOfGrid(ground, common.grid)
  const place =
    own && scale
      ? {
          ...own,
          metres: [Math.abs(own.metres[0] * scale), Math.abs(own.metres[1] * scale)] as const,
        }
      : own
  const shapes = faces.map((job) =>
    rounding?.isControl ? { ...job, grid: { ...job.grid, channels: 1 } } : job,
  )
  const recorded = Object.entries(options).filter(([key]) =>
    [...SERIES_OPTIONS, 'inclusive', 'fade'].includes(key),
  )
  return {
    ...member,
    faces,
    place,
    encoding: format && about(name, () => planEncoding(format, shapes, options, scale, place)),
    path: typeof output === 'string' ? output : undefined,
    recorded: Object.fromEntries(recorded),
  }
}
