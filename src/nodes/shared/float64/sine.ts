/** Returns sin(2π turns), which is exactly 0 or ±1 at the quarter turns. */
export function sineOfTurns(turns: number): number {
  const halves = Math.round(2 * turns)
  return (halves % 2 ? -1 : 1) * Math.sin(Math.PI * (2 * turns - halves))
}
