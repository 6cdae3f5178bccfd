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
