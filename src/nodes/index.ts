/**
 * The catalogue of built-in nodes, with a folder for each family. A node type is defined by one
 * record: its inputs and options, with their limits and descriptions, some examples, and `lower`,
 * which builds its expression from a context (the point, seed, time, footprint and wrap). Exporting
 * a node from its family's `index.ts` adds it to the library, graph files, the manual and the
 * parity suite. Helpers that several families need are in `shared`.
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
