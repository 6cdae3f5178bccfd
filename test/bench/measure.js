/** Timing and reporting, for Node and for pages. */

export async function timed(action) {
  const began = performance.now()
  await action()
  return performance.now() - began
}

/** Runs the contestants in turn, so that drift falls on all alike. Gives each one's median in ms. */
export async function race(rounds, ...contestants) {
  const times = contestants.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const [place, contestant] of contestants.entries())
      times[place].push(await timed(contestant))
  }
  return times.map((list) => list.sort((a, b) => a - b)[Math.floor(rounds / 2)])
}

export const rate = (samples, ms) => `${(samples / ms / 1000).toFixed(1)} M/s`

/** `target` is `{ least }`, `{ most }` or nothing. */
export function report(name, ratio, { least, most } = {}, detail = '') {
  const met = ratio >= (least ?? 0) && ratio <= (most ?? Infinity)
  const goal = least ? `≥ ${least}` : most ? `≤ ${most}` : ''
  const verdict = goal && `${goal.padEnd(6)} ${met ? 'met' : 'MISSED'}`
  console.log(
    `  ${name.padEnd(26)} ${ratio.toFixed(2).padStart(6)}×  ${verdict.padEnd(14)} ${detail}`,
  )
}
