/** Searches the sites round a point. Each cell of the lattice holds one. */
import {
  add,
  apply,
  componentsOf,
  construct,
  convert,
  literal,
  mul,
  named,
  sub,
} from '../../compiler/build.ts'
import { OpenLoop, resultOf } from '../../compiler/loops.ts'
import type { Expr } from '../../compiler/program.ts'

/** What a search has found so far, by name. */
export type Findings = Record<string, Expr>

/**
 * Nested loops over `width` cells along each axis, the last axis outermost. `visit` is given how
 * many cells along each axis it has come.
 */
export function searchCells<F extends Findings>(
  dimensions: number,
  width: number,
  owner: string,
  first: F,
  visit: (steps: Expr[], found: F) => F,
  steps: Expr[] = [],
): F {
  if (steps.length === dimensions) return visit(steps, first)
  const each = (found: F, make: (value: Expr, name: string) => Expr): F =>
    Object.fromEntries(Object.entries(found).map(([name, value]) => [name, make(value, name)])) as F
  const loop = new OpenLoop({ limit: width, owner, isLocal: true })
  const states = each(first, (value, name) => loop.state(value, name))
  const next = searchCells(dimensions, width, owner, states, visit, [
    convert('float', loop.index),
    ...steps,
  ])
  for (const [name, state] of Object.entries(states)) loop.update(state, next[name])
  const done = loop.close(literal(width, 'int'))
  return each(states, (state) => resultOf(state, done))
}

/** The first cell of a window round `inCell`, counted from the point's own. No site beyond it is within `(width − 1) / 2`. */
export function windowStart(inCell: Expr, width: 3 | 4): Expr[] {
  return componentsOf(inCell).map((x) =>
    width === 3 ? literal(-1) : named('first', sub(apply('step', 0.5, x), 2)),
  )
}

/** `scatter` is in [-1, 1] on each axis. */
export const siteIn = (cells: Expr[], scatter: Expr[], jitter: Expr): Expr =>
  named('site', add(add(construct(...cells), 0.5), mul(construct(...scatter), mul(jitter, 0.5))))
