/** Where a command's text goes. */
import { commit } from '../platform/commit.ts'
import { createFile } from '../platform/files.ts'
import { print } from './terminal.ts'

/** With no name, or `-`, it goes to standard output. */
export const isFile = (output: string | undefined): output is string =>
  output !== undefined && output !== '-'

export async function writeText(output: string | undefined, text: string): Promise<void> {
  if (!isFile(output)) return void print(text)
  const file = createFile(output)
  try {
    await file.write(Buffer.from(`${text}\n`))
    commit([file])
  } finally {
    file.discard()
  }
}
