/** `noiseloom check`: compares this machine's GPU engines with the float64 reference. */
import { planJob } from '../bake/plan/map.ts'
import { InputError } from '../base/errors.ts'
import { type EngineName, type EngineOptions, withEngine } from '../engines/choose.ts'
import { driverOf } from '../engines/gpu-common/drivers.ts'
import { TOLERANCE } from '../engines/parity.ts'
import type { Field } from '../graph/field.ts'
import { NODE } from '../platform/index.ts'
import { packageVersion } from '../platform/package-file.ts'
import { ANNOUNCING } from './bake.ts'
import { ratesOf } from './check-rates.ts'
import { type Finding, findingsOf, scalarsOf, standardFields } from './check-trials.ts'
import { type GraphFlags, loadField } from './load-graph.ts'
import { print } from './terminal.ts'

export const CHECKED_ENGINES = ['gpu', 'webgpu'] as const

interface CheckFlags extends GraphFlags, Pick<EngineOptions, 'driver' | 'browser'> {
  readonly engine?: (typeof CHECKED_ENGINES)[number]
  readonly json?: boolean
}

type Fields = readonly [name: string, field: Field][]

const LABELS = { ok: 'ok  ', flat: 'skip', graph: 'FAIL', driver: 'FAIL' }
const LIMIT = `${TOLERANCE.toExponential(1)} of the range`

function faultIn(renderer: string, findings: readonly Finding[]): Error | undefined {
  const has = (sought: Finding['outcome']): boolean =>
    findings.some(({ outcome }) => outcome === sought)
  if (has('driver'))
    return new Error(
      `${renderer} differs from the reference by more than parity allows. Try another --driver, or bake with --engine cpu.`,
    )
  if (has('graph'))
    return new Error(
      `Float32 cannot hold this graph within ${LIMIT}, on any driver. Bake with --engine reference where it fails.`,
    )
  if (has('ok')) return undefined
  return new InputError(
    'The graph is flat over its bounds, so nothing was tested. Give it bounds where it varies, or run check with no graph.',
  )
}

const optionsFor = (engine: EngineName, { driver, browser }: CheckFlags): EngineOptions => ({
  engine,
  driver,
  browser,
  ...ANNOUNCING,
})

function printFindings(fields: Fields, flags: CheckFlags): Promise<void> {
  return withEngine(
    NODE,
    optionsFor(flags.engine ?? 'gpu', flags),
    undefined,
    async ({ engine }) => {
      const findings: Finding[] = []
      for (const [name, field] of fields)
        for await (const found of findingsOf(engine, name, field, flags)) {
          print(
            `${LABELS[found.outcome]}  ${name.padEnd(10)}  ${found.trial.padEnd(23)}  ${found.detail}`,
          )
          findings.push(found)
        }
      const fault = faultIn(engine.renderer, findings)
      if (fault) throw fault
      const skipped = findings.filter(({ outcome }) => outcome === 'flat').length
      const untested = skipped ? ` ${skipped} of ${findings.length} trials tested nothing.` : ''
      print(`${engine.renderer} matches the reference within ${LIMIT}.${untested}`)
    },
  )
}

interface Checked {
  readonly entry: { readonly engine: EngineName; readonly adapter?: string }
  readonly fault?: Error
}

/** Checks one engine for the JSON report. What was found before a failure stays in the entry. */
async function entryFor(name: EngineName, fields: Fields, flags: CheckFlags): Promise<Checked> {
  const entry = { engine: name }
  try {
    await withEngine(NODE, optionsFor(name, flags), undefined, async ({ engine, notes }) => {
      const { renderer: adapter, limits } = engine
      Object.assign(entry, { adapter, driver: driverOf(adapter), limits, notes })
      const trials: Finding[] = []
      for (const [title, field] of fields)
        for await (const found of findingsOf(engine, title, field, flags)) trials.push(found)
      const fault = faultIn(adapter, trials)
      const error = Math.max(
        0,
        ...trials.map((found) => (found.outcome === 'flat' ? 0 : found.error)),
      )
      Object.assign(entry, { parity: { passed: !fault, error, tolerance: TOLERANCE, trials } })
      Object.assign(entry, { rates: await ratesOf(engine) })
      if (fault) throw fault
    })
    return { entry }
  } catch (error) {
    return {
      entry: Object.assign(entry, { problem: (error as Error).message }),
      fault: error as Error,
    }
  }
}

/** Prints the JSON report. A missing engine is not an error if another is present. */
async function report(fields: Fields, flags: CheckFlags): Promise<void> {
  const checked: Checked[] = []
  for (const name of flags.engine ? [flags.engine] : CHECKED_ENGINES)
    checked.push(await entryFor(name, fields, flags))
  const rates = await withEngine(NODE, { engine: 'cpu' }, undefined, ({ engine }) =>
    ratesOf(engine),
  )
  print(
    JSON.stringify({
      noiseloom: packageVersion(),
      node: process.versions.node,
      platform: `${process.platform} ${process.arch}`,
      engines: checked.map(({ entry }) => entry),
      cpu: { threads: NODE.cores, rates },
    }),
  )
  const present = checked.filter(({ entry, fault }) => entry.adapter || fault instanceof InputError)
  const { fault } = (present.length > 0 ? present : checked).find((result) => result.fault) ?? {}
  if (fault) throw fault
}

export async function checkCommand(graph: string | undefined, flags: CheckFlags): Promise<void> {
  const fields =
    graph === undefined ? await standardFields() : scalarsOf(graph, await loadField(graph, flags))
  for (const [, field] of fields) planJob(field, { params: flags.set })
  await (flags.json ? report : printFindings)(fields, flags)
}
