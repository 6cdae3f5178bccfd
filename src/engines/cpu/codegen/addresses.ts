/** Assigns a memory address to each value that a pass reads but does not compute. */

import type { Instruction } from './instruction-graph.ts'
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
    const computedHere = new Set(pass.steps.flatMap(madeBy))
    for (const value of readBy(pass)) if (!computedHere.has(value)) lastReaders.set(value, pass)
  }
  const shared = [...lastReaders.keys()]
  const constants = shared.filter((value) => value.op === 'constant')
  const pool = memory.holding(Int32Array.from(constants, ({ data }) => data))
  const addresses = new Map(constants.map((value, index) => [value, pool + 4 * index]))
  for (const value of shared) if (value.op === 'given') addresses.set(value, value.data)

  // A memo's results persist from row to row. The memo step's own address is that of its keys' arrays.
  const persistent = new Set<Instruction>()
  for (const step of passes.flatMap(({ steps }) => steps)) {
    if (!step.memo) continue
    addresses.set(step, memory.reserve(step.memo.keys.length * ARRAY_BYTES))
    for (const result of step.memo.results) {
      addresses.set(result, memory.array())
      persistent.add(result)
    }
  }

  // An array of per-sample values is reused after its last reader, so that the arrays stay in the
  // processor's cache.
  const free: number[] = []
  for (const pass of passes) {
    for (const value of pass.steps.flatMap(madeBy)) {
      if (!lastReaders.has(value) || persistent.has(value)) continue
      const reused = value.rate === 'sample' ? free.pop() : undefined
      addresses.set(value, reused ?? (value.rate === 'once' ? memory.reserve(16) : memory.array()))
    }
    for (const value of new Set(readBy(pass)))
      if (
        value.rate === 'sample' &&
        value.op !== 'given' &&
        !persistent.has(value) &&
        lastReaders.get(value) === pass
      )
        free.push(addresses.get(value) as number)
  }
  return addresses
}
