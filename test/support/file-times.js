/** Keeps both workers busy to the end of a run, and shows where a run's time went. */
import { BaseSequencer } from 'vitest/node'

/** By the length of their longest files. Vitest would guess from a file's size, and the longest are small. */
const LONGEST_FIRST = ['parity', 'browser', 'conformance', 'e2e', 'release', 'unit']

const rankOf = ({ moduleId }) =>
  LONGEST_FIRST.findIndex((folder) => moduleId.includes(`/test/${folder}/`))

export class LongestFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b))
  }
}

const FILES_SHOWN = 10

/** A reporter. */
export const slowestFiles = {
  onTestRunEnd(files) {
    const times = files
      .map((file) => ({ name: file.relativeModuleId, seconds: file.diagnostic().duration / 1000 }))
      .sort((a, b) => b.seconds - a.seconds)
    const total = times.reduce((sum, { seconds }) => sum + seconds, 0)
    console.log(`The slowest files, of ${total.toFixed(0)} s in all:`)
    for (const { name, seconds } of times.slice(0, FILES_SHOWN))
      console.log(`${seconds.toFixed(0).padStart(6)} s  ${name}`)
  },
}
