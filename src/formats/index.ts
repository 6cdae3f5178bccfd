/**
 * `noiseloom/formats`: the streaming file writers. A writer takes rows of floats from the top down
 * and hands bytes to a sink, so most files are never whole in memory. `create.ts` checks the
 * options and picks the format's writer.
 *
 * An encoder turns a run of rows into a piece: those rows as the file holds them. It needs no other
 * rows, so threads can encode in parallel while one writer puts the pieces in order.
 *
 * The writers know nothing of graphs, and run in browsers too.
 */
export { createWriter, type WriterOptions } from './create.ts'
export type { Format } from './encoders.ts'
export type { RowWriter, Sink } from './writer.ts'
