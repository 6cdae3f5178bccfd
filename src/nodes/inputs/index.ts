export { constant, position, time } from './values.ts'
