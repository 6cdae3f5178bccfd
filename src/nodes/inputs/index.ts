/** The input family: the constants, time and position that other nodes start from. */
export { constant, position, time } from './values.ts'
