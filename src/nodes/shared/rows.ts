/** Loops over the rows of a list, so that a shader's size does not grow with it. */
import { call, construct, convert, literal, named } from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import type { Context } from '../../graph/field.ts'
import { listReader } from './readers.ts'

type Rows = readonly (readonly number[])[]

export const FLOAT32_ROWS =
  'Its coordinates are float32, so keep them near the origin and move it with translate.'

/**
 * Returns a function that reads a row by index. A texel holds four numbers, so wider rows take
 * several resources.
 */
export function rowReader(name: string, rows: Rows): (index: Expr) => Expr[] {
  const readers: Fn[] = []
  for (let start = 0; start < rows[0].length; start += 4) {
    const parts = rows.map((row) => row.slice(start, start + 4))
    readers.push(listReader(name, parts.flat(), rows.length, parts[0].length))
  }
  return (index) => readers.map((reader) => named('row', call(reader, construct(index, 0))))
}

/**
 * Folds `step` over the rows, starting from the states `initial`. `step` receives each row as
 * vectors of up to four numbers.
 */
export function overRows(
  rows: Rows,
  context: Context,
  initial: Expr[] | ((row: Expr[]) => Expr[]),
  step: (row: Expr[], states: Expr[]) => Expr[],
): Expr[] {
  const loop = new OpenLoop(
    { limit: rows.length, owner: context.label, isLocal: true },
    context.name,
  )
  const row = rowReader('rows', rows)(convert('float', loop.index))
  const states = (Array.isArray(initial) ? initial : initial(row)).map((value) =>
    loop.state(value, 'found'),
  )
  for (const [stateIndex, next] of step(row, states).entries())
    loop.update(states[stateIndex], next)
  const done = loop.close(literal(rows.length, 'int'))
  return states.map((state) => resultOf(state, done))
}
