/** Sizes draws by how long they take. Windows resets a GPU that is busy for 2 s. */

/** The time that one draw should take, far below the watchdog's limit. */
const TARGET_MS = 60
/** Operations per millisecond of a slow software renderer: the guess until there is a measurement. */
const SLOW_RATE = 1e6
/** The largest factor by which one measurement may enlarge the draws. */
const FASTEST_GROWTH = 4

export class Pace {
  /** How many samples to draw next. */
  samples: number
  isMeasured = false

  /** `work` is the operations per sample. */
  constructor(work: number) {
    this.samples = Math.max(16, (TARGET_MS * SLOW_RATE) / Math.max(work, 1))
  }

  /**
   * Learns from a finished draw. Its time is not known exactly: it is at least `waited`, for which
   * we stood idle, and at most `elapsed`, which includes whatever we did meanwhile.
   */
  record(samples: number, waited: number, elapsed: number): void {
    this.isMeasured = true
    const safe = samples * Math.min(TARGET_MS / elapsed, FASTEST_GROWTH)
    const tooMany = waited > 0 ? (samples * TARGET_MS) / waited : Infinity
    this.samples = Math.max(16, Math.min(Math.max(this.samples, safe), tooMany))
  }
}
