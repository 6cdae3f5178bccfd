import { withExactDivision } from '../compiler/exact-division.ts'
import { setExtras } from '../compiler/extras.ts'
import { INTERVALS } from '../compiler/intervals.ts'
import { isSteadySum, keepSplitFurther, splitRuleOf } from '../compiler/split-more.ts'
import { handDown } from '../languages/arguments.ts'

export const bringExtras = (): void =>
  setExtras({
    exactDivision: withExactDivision,
    split: keepSplitFurther,
    splitRuleOf,
    isSteadySum,
    intervals: INTERVALS,
    handDown,
  })
