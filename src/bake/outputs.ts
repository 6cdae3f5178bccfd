/** Puts several named outputs into one job, so that what they have in common is computed once. */

import { sizeOf } from '../compiler/program.ts'
import type { Field, Node } from '../graph/field.ts'
import { programInputs } from '../graph/inputs.ts'
import { compile } from '../graph/lower.ts'
import { component, vector } from '../nodes/index.ts'
import type { Part } from './digest.ts'
import type { Job } from './job.ts'

/** An engine computes at most a `vec4`. */
const MOST_CHANNELS = 4

export interface SharedJob extends Job {
  readonly parts: readonly Part[]
}

/** The same job for another field, with those of its params that this field has. */
export function withField(job: Job, field: Node): Job {
  const own = programInputs(field).list.map(({ name }) => name)
  const given = job.settings.params
  const params =
    given && Object.fromEntries(Object.entries(given).filter(([name]) => own.includes(name)))
  const settings = { ...job.settings, params }
  const channels = sizeOf(compile(field, 2).main.result.type)
  compile(field, 2, settings).params.inputs(settings)
  return { ...job, field, settings, grid: { ...job.grid, channels } }
}

const channelsOf = ({ field, grid }: Job): Field[] =>
  field.kind === 'scalar'
    ? [field as Field]
    : (['x', 'y', 'z', 'w'] as const)
        .slice(0, grid.channels)
        .map((axis) => component(field as Field<'vector'>, { axis }))

function joined(members: readonly [string, Job][]): SharedJob {
  const [[, job]] = members
  let end = 0
  const parts = members.map(
    ([
      name,
      {
        grid: { channels },
      },
    ]) => {
      end += channels
      return { name, first: end - channels, channels }
    },
  )
  if (members.length === 1) return { ...job, parts }
  const [x, y, ...rest] = members.flatMap(([, member]) => channelsOf(member))
  const params = Object.assign({}, ...members.map(([, { settings }]) => settings.params))
  const field = vector(x, y, ...(rest as [Field, Field])) as Node
  return { ...withField({ ...job, settings: { ...job.settings, params } }, field), parts }
}

/** Each output's own job goes into the first shared one that has room for it. */
export function shareJobs(jobs: ReadonlyMap<string, Job>): SharedJob[] {
  const groups: [string, Job][][] = []
  const channelsIn = (group: [string, Job][]): number =>
    group.reduce((sum, [, { grid }]) => sum + grid.channels, 0)
  for (const member of jobs) {
    const roomy = groups.find((group) => channelsIn([...group, member]) <= MOST_CHANNELS)
    if (roomy) roomy.push(member)
    else groups.push([member])
  }
  return groups.map(joined)
}
