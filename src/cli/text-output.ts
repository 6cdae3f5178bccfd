/** Writes a command's text to a file or to standard output. */
import { commit } from '../platform/commit.ts'
import { createFile, type PendingFile } from '../platform/files.ts'
import { print } from './terminal.ts'

/** Whether `-o` names a file. With no name, or `-`, text goes to standard output. */
export const isFile = (output: string | undefined): output is string =>
  output !== undefined && output !== '-'

/** Writes the text. The files in `beside`, keyed by path, appear together with it or not at all. */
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
    ]) {
      const file = createFile(path)
      files.push(file)
      await file.write(bytes)
    }
    commit(files)
  } finally {
    for (const file of files) file.discard()
  }
}
