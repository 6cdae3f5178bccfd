/** Searches the sites around a point. Each cell of the lattice holds one. */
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
 * Builds nested loops over `width` cells along each axis, the last axis outermost. `visit` receives
 * each axis's loop index and the findings so far, and returns the new findings.
 */
export function searchCells<F extends Findings>(
  dimensions: number,
  width: number,
  owner: string,
  initial: F,
  visit: (steps: Expr[], found: F) => F,
  steps: Expr[] = [],
): F {
  if (steps.length === dimensions) return visit(steps, initial)
  const mapFindings = (found: F, make: (value: Expr, name: string) => Expr): F =>
    Object.fromEntries(Object.entries(found).map(([name, value]) => [name, make(value, name)])) as F
  const loop = new OpenLoop({ limit: width, owner, isLocal: true })
  const states = mapFindings(initial, (value, name) => loop.state(value, name))
  const next = searchCells(dimensions, width, owner, states, visit, [
    convert('float', loop.index),
    ...steps,
  ])
  for (const [name, state] of Object.entries(states)) loop.update(state, next[name])
  const done = loop.close(literal(width, 'int'))
  return mapFindings(states, (state) => resultOf(state, done))
}

/**
 * Returns the first cell of a search window around `inCell`, relative to the point's cell. Every
 * site outside the window is at least `(width − 1) / 2` cells away.
 */
export function windowStart(inCell: Expr, width: 3 | 4): Expr[] {
  return componentsOf(inCell).map((x) =>
    width === 3 ? literal(-1) : named('first', sub(apply('step', 0.5, x), 2)),
  )
}

/**
 * Returns a site's position: its cell's centre, moved by `jitter` times `scatter`, which is in [-1,
 * 1] on each axis.
 */
export const siteIn = (cells: Expr[], scatter: Expr[], jitter: Expr): Expr =>
  named('site', add(add(construct(...cells), 0.5), mul(construct(...scatter), mul(jitter, 0.5))))
