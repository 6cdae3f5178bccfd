/** Counts samples by value as they go by, without knowing their range in advance. */

export interface Histogram {
  /** Bin k counts the samples from start + k·binWidth up to the next. */
  readonly start: number
  readonly binWidth: number
  readonly counts: readonly number[]
}

const MOST_BINS = 64

export class HistogramCounter {
  private width = 2 ** -149
  /** The number of the first bin. Bins lie on multiples of their width, so that pairs can merge. */
  private first = 0
  private counts: number[] = []

  get result(): Histogram {
    return { start: this.first * this.width, binWidth: this.width, counts: this.counts }
  }

  add(data: Float32Array): this {
    for (let index = 0; index < data.length; index++) {
      const bin = Math.floor(data[index] / this.width) - this.first
      if (bin >= 0 && bin < this.counts.length) this.counts[bin]++
      else this.growToCover(data[index--])
    }
    return this
  }

  /** Adds the counts of other samples. The result is that of counting them all here. */
  merge({ start, binWidth, counts }: Histogram): void {
    for (const bin of [0, counts.length - 1]) this.growToCover(start + bin * binWidth, binWidth)
    for (const [bin, count] of counts.entries())
      this.counts[Math.floor((start + bin * binWidth) / this.width) - this.first] += count
  }

  /** Extends the bins to cover `value`, doubling their width until no more than `MOST_BINS` are needed. */
  private growToCover(value: number, leastWidth = 0): void {
    const { width: oldWidth, first: oldFirst, counts } = this
    const edges = counts.length
      ? [value, oldFirst * oldWidth, (oldFirst + counts.length - 1) * oldWidth]
      : [value]
    const binOf = (x: number): number => Math.floor(x / this.width)
    const span = (): number => binOf(Math.max(...edges)) - binOf(Math.min(...edges)) + 1
    this.width = Math.max(this.width, leastWidth)
    while (span() > MOST_BINS || Math.abs(binOf(value)) > 2 ** 30) this.width *= 2
    this.first = binOf(Math.min(...edges))
    this.counts = new Array(span()).fill(0)
    for (const [bin, count] of counts.entries())
      this.counts[binOf((oldFirst + bin) * oldWidth) - this.first] += count
  }
}
