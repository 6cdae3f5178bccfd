/**
 * A formula's built-in words, such as `x` and `pi`. A node or param of the same name shadows one,
 * unless it is written as a call: `x()`.
 */
import { literal, resize, swizzle } from '../../../compiler/build.ts'
import type { Expr } from '../../../compiler/program.ts'
import type { Value } from '../../../graph/field.ts'
import { position, time } from '../../inputs/values.ts'

export interface Word {
  /** The node that the word's value is computed from. */
  readonly reads?: 'position' | 'time'
  readonly isVector?: boolean
  value(read: Expr): Expr
}

/** The node functions that `Word.reads` names. */
export const BASES: Record<NonNullable<Word['reads']>, () => Value> = { position, time }

const point: Word = { reads: 'position', isVector: true, value: (read) => read }
const moment: Word = { reads: 'time', value: (read) => read }
const pi: Word = { value: () => literal(Math.PI) }
const axis = (index: number): Word => ({
  reads: 'position',
  value: (read) => swizzle(resize(read, 3), [index]),
})

export const WORDS: ReadonlyMap<string, Word> = new Map(
  Object.entries({
    p: point,
    position: point,
    x: axis(0),
    y: axis(1),
    z: axis(2),
    t: moment,
    time: moment,
    pi,
    PI: pi,
  }),
)
