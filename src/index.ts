/** `noiseloom`: describe a field, and evaluate, bound or save it. Runs anywhere. */
export { type Sampler, sampler } from './api/sampler.ts'
export { InputError } from './compiler/errors.ts'
export type { Bounds, Color, Field, FieldKind, Scalar } from './graph/field.ts'
export { param, type Settings } from './graph/params.ts'
export { range } from './graph/range.ts'
export { type GraphJSON, toJSON } from './graph/save.ts'
export { fromJSON } from './nodes/catalogue.ts'
export * from './nodes/index.ts'
