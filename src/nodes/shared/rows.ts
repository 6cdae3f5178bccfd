/** Loops over the rows of a list, so that a shader's size does not grow with it. */
import { call, construct, convert, literal, named } from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import type { Expr, Fn } from '../../compiler/program.ts'
import type { Context } from '../../graph/field.ts'
import { listReader } from './readers.ts'

type Rows = readonly (readonly number[])[]

export const FLOAT32_ROWS =
  'Its coordinates are float32, so keep them near the origin and move it with translate.'

/** Gives a way to read a row's numbers. A texel holds four, so wider rows take several tables. */
export function rowReader(name: string, rows: Rows): (index: Expr) => Expr[] {
  const readers: Fn[] = []
  for (let first = 0; first < rows[0].length; first += 4) {
    const parts = rows.map((row) => row.slice(first, first + 4))
    readers.push(listReader(name, parts.flat(), rows.length, parts[0].length))
  }
  return (index) => readers.map((reader) => named('row', call(reader, construct(index, 0))))
}

/** Folds `step` over the rows, from `first`. It is given each row as vectors of up to four numbers. */
export function overRows(
  rows: Rows,
  context: Context,
  first: Expr[] | ((row: Expr[]) => Expr[]),
  step: (row: Expr[], states: Expr[]) => Expr[],
): Expr[] {
  const loop = new OpenLoop(
    { limit: rows.length, owner: context.label, isLocal: true },
    context.name,
  )
  const row = rowReader('rows', rows)(convert('float', loop.index))
  const states = (Array.isArray(first) ? first : first(row)).map((value) =>
    loop.state(value, 'found'),
  )
  for (const [at, next] of step(row, states).entries()) loop.update(states[at], next)
  const done = loop.close(literal(rows.length, 'int'))
  return states.map((state) => resultOf(state, done))
}
