/**
 * `--watch`. Node cannot forget a module, so each run is a process of its own, which tells us the
 * files that it reads.
 */
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { unwatchFile, watchFile } from 'node:fs'
import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { InputError } from '../base/errors.ts'
import { packageFile } from '../platform/package-file.ts'
import { note } from './terminal.ts'

/** The polling interval. Polling sees a file that an editor replaces, and works on a network drive. */
const POLL_MS = 200
/** The pause before a new run, for the editor to finish writing. */
const SETTLE_MS = 100

/** The exit code of a run that was cut short. */
const SUPERSEDED = 3

function filesIn(message: unknown): string[] {
  const { 'watch:require': paths = [], 'watch:import': urls = [] } = message as Record<
    string,
    string[]
  >
  const ours = packageFile('dist')
  return [
    ...[paths].flat(),
    ...[urls]
      .flat()
      .filter((url) => url.startsWith('file:'))
      .map((url) => fileURLToPath(url)),
  ].filter((path) => path && !path.startsWith(ours) && !/[/\\]node_modules[/\\]/.test(path))
}

/** Runs the command without its flag, now and whenever a file that it read changes. It never ends. */
async function watch(args: readonly string[]): Promise<never> {
  for (;;) {
    const files = new Set<string>()
    const run = fork(process.argv[1], args, {
      env: { ...process.env, WATCH_REPORT_DEPENDENCIES: '1' },
    })
    const ended = once(run, 'close')
    ended.then(([code]) => code === SUPERSEDED || note('Watching for changes. Ctrl-C ends it.'))
    const changed = await new Promise<string>((done) =>
      run.on('message', (message) => {
        for (const path of filesIn(message).filter((path) => !files.has(path))) {
          files.add(path)
          // A file that is missing is reported once, though nothing has happened.
          watchFile(
            path,
            { interval: POLL_MS },
            (now, before) => (now.ino || before.ino) && done(path),
          )
        }
      }),
    )
    for (const path of files) unwatchFile(path)
    if (run.connected) run.send('stop', () => {})
    await ended
    await new Promise((done) => setTimeout(done, SETTLE_MS))
    note(`\n${relative('', changed)} has changed.`)
  }
}

/** Wraps a command so that it handles `--watch`. */
export const watching =
  <Flags extends object>(command: (graph: string, flags: Flags) => Promise<void>) =>
  (graph: string, { watch: isWatched, ...flags }: Flags & { watch?: boolean }): Promise<void> => {
    if (!isWatched) return command(graph, flags as Flags)
    if (graph === '-')
      throw new InputError('Standard input cannot be watched. Name a file, or leave out --watch.')
    return watch(process.argv.slice(2).filter((word) => word !== '--watch'))
  }

/** Makes a watched run exit when its parent asks. A signal would leave its temporary files behind on Windows. */
export function heedWatcher(): void {
  if (!process.env.WATCH_REPORT_DEPENDENCIES || !process.channel) return
  process.on('message', (message) => message === 'stop' && process.exit(SUPERSEDED))
  process.on('disconnect', () => process.exit(SUPERSEDED))
  process.channel.unref()
}
