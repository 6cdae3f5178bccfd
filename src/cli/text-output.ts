/** Where a command's text goes. */
import { commit } from '../platform/commit.ts'
import { createFile, type PendingFile } from '../platform/files.ts'
import { print } from './terminal.ts'

/** With no name, or `-`, it goes to standard output. */
export const isFile = (output: string | undefined): output is string =>
  output !== undefined && output !== '-'

/** The files `beside` it, by their paths, appear with it or not at all. */
export async function writeText(
  output: string | undefined,
  text: string,
  beside: Readonly<Record<string, Uint8Array>> = {},
): Promise<void> {
  if (!isFile(output)) return void print(text)
  const files: PendingFile[] = []
  try {
    for (const [path, bytes] of [
      [output, Buffer.from(`${text}\n`)] as const,
      ...Object.entries(beside),
    ])
      await files[files.push(createFile(path)) - 1].write(bytes)
    commit(files)
  } finally {
    for (const file of files) file.discard()
  }
}
