/** The arithmetic family: operators, and `formula`, which parses them from text. */
export {
  abs,
  add,
  clamp,
  divide,
  max,
  min,
  mod,
  multiply,
  power,
  scaleBias,
  subtract,
} from './arithmetic.ts'
export { formula } from './formula/index.ts'
