/** Gives a place in memory to each value that a pass takes from elsewhere. */

import type { Instruction } from './graph.ts'
import { ARRAY_BYTES, type Memory } from './memory.ts'
import { madeBy, type Pass } from './schedule.ts'

const readBy = ({ steps, predicate = [] }: Pass): Instruction[] => [
  ...predicate.flat().map(([condition]) => condition),
  ...steps.flatMap(({ args }) => args),
]

export function addressesFor(
  passes: readonly Pass[],
  keys: readonly Instruction[],
  memory: Memory,
): Map<Instruction, number> {
  const lastReaders = new Map<Instruction, Pass | undefined>(keys.map((key) => [key, undefined]))
  for (const pass of passes) {
    const own = new Set(pass.steps.flatMap(madeBy))
    for (const value of readBy(pass)) if (!own.has(value)) lastReaders.set(value, pass)
  }
  const shared = [...lastReaders.keys()]
  const constants = shared.filter((value) => value.op === 'constant')
  const pool = memory.holding(Int32Array.from(constants, ({ data }) => data))
  const addresses = new Map(constants.map((value, index) => [value, pool + 4 * index]))
  for (const value of shared) if (value.op === 'given') addresses.set(value, value.data)

  // A memo's results last from row to row. Its own address is that of its keys' arrays.
  const lasting = new Set<Instruction>()
  for (const step of passes.flatMap(({ steps }) => steps)) {
    if (!step.memo) continue
    addresses.set(step, memory.reserve(step.memo.keys.length * ARRAY_BYTES))
    for (const result of step.memo.results) {
      addresses.set(result, memory.array())
      lasting.add(result)
    }
  }

  // A sample's arrays are used again once their last reader is done, so that they stay in the cache.
  const free: number[] = []
  for (const pass of passes) {
    for (const value of pass.steps.flatMap(madeBy)) {
      if (!lastReaders.has(value) || lasting.has(value)) continue
      const reused = value.rate === 'sample' ? free.pop() : undefined
      addresses.set(value, reused ?? (value.rate === 'once' ? memory.reserve(16) : memory.array()))
    }
    for (const value of new Set(readBy(pass)))
      if (
        value.rate === 'sample' &&
        value.op !== 'given' &&
        !lasting.has(value) &&
        lastReaders.get(value) === pass
      )
        free.push(addresses.get(value) as number)
  }
  return addresses
}
