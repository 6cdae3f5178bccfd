/** The words that a formula knows by itself. A node or a param of the same name hides one, unless brackets follow it. */
import { literal, resize, swizzle } from '../../../compiler/build.ts'
import type { Expr } from '../../../compiler/program.ts'
import type { Value } from '../../../graph/field.ts'
import { position, time } from '../../inputs/values.ts'

export interface Word {
  /** The node that it stands on. */
  readonly reads?: 'position' | 'time'
  readonly isVector?: boolean
  value(read: Expr): Expr
}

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
