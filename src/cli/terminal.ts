/** Results go to standard output; everything else goes to standard error. */
import progress from 'cli-progress'

/** Replaces control characters, so that text from a file cannot steer the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?')

export const print = (text: string): unknown => process.stdout.write(`${text}\n`)
export const note = (text: string): unknown => process.stderr.write(`${plain(text)}\n`)

const shown = new Set<string>()

/** Prints notes on what was probably not meant. Each is shown once, though an early one is in the report too. */
export function showNotes(notes: readonly string[]): void {
  for (const text of notes) {
    if (!shown.has(text)) note(`Note: ${text}`)
    shown.add(text)
  }
}

/** Formats rows as lines with aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length))
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

const STEPS = 1000

/** Returns a progress bar, which is drawn only on a terminal. */
export function progressBar(): { update(done: number): void; stop(): void } {
  const bar = new progress.SingleBar(
    // With `linewrap` the terminal's modes are left alone, so an interrupted bake has none to restore.
    {
      format: '{bar} {percentage}%  {eta_formatted} left',
      clearOnComplete: true,
      linewrap: true,
      barsize: 32,
    },
    progress.Presets.shades_classic,
  )
  let started = false
  return {
    update(done) {
      if (!started) bar.start(STEPS, 0)
      started = true
      bar.update(Math.floor(done * STEPS))
    },
    stop: () => bar.stop(),
  }
}
