import type { ReactElement } from 'react'
import { clamp, formatNumber } from '../model/numbers.ts'
import type { Survey } from '../model/survey.ts'

const BINS = 48

/** The values in view, laid over the range that the graph guarantees. */
export function Histogram({
  survey: { values, low, high },
  limits,
}: {
  survey: Survey
  limits: readonly number[]
}): ReactElement {
  const [from, to] = limits.every(Number.isFinite) ? limits : [low, high]
  const counts = new Array<number>(BINS).fill(0)
  for (const value of values)
    counts[clamp(Math.floor((BINS * (value - from)) / (to - from)) || 0, 0, BINS - 1)]++
  const most = Math.max(...counts, 1)
  return (
    <figure
      className="histogram"
      title={`In view: ${formatNumber(low)} to ${formatNumber(high)}. The ends are the guaranteed range.`}
    >
      <span>{formatNumber(limits[0], 3)}</span>
      <svg
        viewBox={`0 0 ${BINS} 1`}
        preserveAspectRatio="none"
        role="img"
        aria-label="Histogram of the values in view"
      >
        <path d={counts.map((count, bin) => `M${bin} 1v${-count / most}h0.85V1z`).join('')} />
      </svg>
      <span>{formatNumber(limits[1], 3)}</span>
    </figure>
  )
}
