/**
 * The catalogue, a folder for each family. A node is one record: its inputs and options, with their
 * limits and descriptions, some examples, and `lower`, which gives its expression. A node that its
 * family's `index.ts` exports is thereby in the library, graph files, the manual and the parity suite.
 * What several families need is in `shared`.
 */
export * from './arithmetic/index.ts'
export * from './colors/index.ts'
export * from './filters/index.ts'
export * from './fractals/index.ts'
export * from './images/index.ts'
export * from './inputs/index.ts'
export * from './noise/index.ts'
export * from './patterns/index.ts'
export * from './shaping/index.ts'
export * from './terrain/index.ts'
export * from './transforms/index.ts'
export * from './vectors/index.ts'
