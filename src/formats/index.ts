/**
 * `noiseloom/formats`: the streaming file writers. A writer takes rows of floats from the top down and
 * hands bytes to a sink, so no file is ever whole in memory. `create` checks the options and picks the
 * format's writer. They know nothing of graphs, and run in pages too.
 */
export { createWriter, type WriterOptions } from './create.ts'
export type { Format } from './encoders.ts'
export type { RowWriter, Sink } from './writer.ts'
