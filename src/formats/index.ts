/** `noiseloom/formats`: the streaming file writers. They run in pages too. */
export { createWriter, type Format, type WriterOptions } from './create.ts'
export type { RowWriter, Sink } from './writer.ts'
