/** The recorded counts, and what counts as a regression from them. */
import { readFileSync, writeFileSync } from 'node:fs'

const FILE = new URL('recorded.json', import.meta.url)
const MOST_RISE = 0.03
export const RECORD_COMMAND = 'npm run bench -- cycles --record'

/** Returns `{ mesa, cycles }`: the compiler's version, and each shader's cycles by its name. */
export const readRecorded = () => JSON.parse(readFileSync(FILE, 'utf8'))

export function writeRecorded(mesa, shaders) {
  const cycles = Object.fromEntries(shaders.map(({ name, cycles }) => [name, Math.round(cycles)]))
  writeFileSync(FILE, `${JSON.stringify({ mesa, cycles }, null, 2)}\n`)
}

/** Returns a sentence for each shader that spills registers to memory. */
export const spillsIn = (shaders) =>
  shaders
    .filter(({ spills }) => spills > 0)
    .map(({ name, spills }) => `${name} has ${spills} spills.`)

/** Returns a sentence for each shader that has risen too far above its recorded cycles, or has none. */
export const risesIn = (shaders, recorded) =>
  shaders.flatMap(({ name, cycles }) => {
    const before = recorded.cycles[name]
    if (before === undefined) return `${name} is not recorded.`
    const hasRisen = cycles > before * (1 + MOST_RISE)
    return hasRisen ? `${name} rose from ${before} cycles to ${Math.round(cycles)}.` : []
  })
