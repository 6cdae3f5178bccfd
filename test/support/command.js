/** Runs the real command in a folder of its own, which is also its home for temporary files. */
import { spawn } from 'node:child_process'
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { inject, onTestFinished } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

export function workplace(files = {}) {
  const base = mkdtempSync(join(tmpdir(), 'noiseloom-test-'))
  onTestFinished(() => rmSync(base, { recursive: true, force: true }))
  const [folder, temporary] = ['work', 'tmp'].map((name) => join(base, name))
  for (const path of [folder, temporary]) mkdirSync(path)
  const path = (name) => join(folder, name)
  for (const [name, content] of Object.entries(files)) {
    const isData = typeof content !== 'string' && !ArrayBuffer.isView(content)
    writeFileSync(path(name), isData ? JSON.stringify(content) : content)
  }

  /** `line` is split at spaces, unless it is a list. The promise also carries the process. */
  function run(line, env = {}, input = undefined) {
    if (inject('runsOnSource'))
      throw new Error(
        'The command runs from dist/, which may be stale here. Move this test to test/e2e.',
      )
    const args = [join(ROOT, 'dist/cli/main.js'), ...(Array.isArray(line) ? line : line.split(' '))]
    const child = spawn(process.execPath, args, {
      cwd: folder,
      env: { ...process.env, TMPDIR: temporary, NOISELOOM_CACHE: join(base, 'cache'), ...env },
    })
    if (input !== undefined) child.stdin.end(input)
    const [output, chunks] = [
      { stdout: '', stderr: '' },
      { stdout: [], stderr: [] },
    ]
    for (const name in output) {
      const decoder = new TextDecoder()
      child[name].on('data', (bytes) => {
        chunks[name].push(bytes)
        output[name] += decoder.decode(bytes, { stream: true })
      })
    }
    const ended = new Promise((done) =>
      child.on('close', (code) =>
        done(
          Object.defineProperty({ code, ...output }, 'bytes', {
            value: Buffer.concat(chunks.stdout),
          }),
        ),
      ),
    )
    return Object.assign(ended, { child, output })
  }

  const read = (name) => readFileSync(path(name))
  return {
    run,
    path,
    read,
    floats: (name) => new Float32Array(Uint8Array.from(read(name)).buffer),
    files: (recursive = false) => readdirSync(folder, { recursive }).sort(),
    leftovers: () => readdirSync(temporary),
    temporary,
  }
}

/** A process that has ended has none. */
export function commandLineOf(id) {
  try {
    return readFileSync(`/proc/${id}/cmdline`, 'utf8')
  } catch {
    return ''
  }
}

function folderOf(id) {
  try {
    return readlinkSync(`/proc/${id}/cwd`)
  } catch {
    return ''
  }
}

function groupOf(id) {
  try {
    return readFileSync(`/proc/${id}/stat`, 'utf8').split(') ').at(-1).split(' ')[2]
  } catch {
    return undefined
  }
}

/**
 * The processes whose command line or folder mentions `text`, and those in a group that one of them leads:
 * the packaged browser does not tell its helpers where its profile is. Only Linux is asked.
 */
export function processesWith(text) {
  if (process.platform !== 'linux') return []
  const running = readdirSync('/proc').filter((id) => /^\d+$/.test(id) && commandLineOf(id))
  const named = running.filter((id) => (commandLineOf(id) + folderOf(id)).includes(text))
  return running.filter((id) => named.includes(id) || named.includes(groupOf(id)))
}
