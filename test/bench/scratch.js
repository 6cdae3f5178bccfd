import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), 'noiseloom-bench-'))
  await work(folder).finally(() => rmSync(folder, { recursive: true }))
}
