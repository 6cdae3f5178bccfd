/** A least-recently-used cache of `capacity` values. `free` is called with each value that is evicted. */
export class RecentCache<Key, Value> {
  readonly #entries = new Map<Key, Value>()
  readonly #capacity: number
  readonly #free?: (value: Value) => void
  #latestKey?: Key

  constructor(capacity: number, free?: (value: Value) => void) {
    this.#capacity = capacity
    this.#free = free
  }

  /** Returns the cached value for `key`, or calls `make` and caches its result. */
  get(key: Key, make: () => Value): Value {
    const known = this.#entries.get(key)
    // Chunks ask for one key again and again, and it needs no moving.
    if (known !== undefined && key === this.#latestKey) return known
    const value = known ?? make()
    this.#latestKey = key
    // A Map iterates in order of insertion, so inserting again marks the key as the most recent.
    this.#entries.delete(key)
    this.#entries.set(key, value)
    this.trim(this.#capacity)
    return value
  }

  /** Evicts all but the `count` most recently used values. */
  trim(count: number): void {
    for (const [key, value] of this.#entries) {
      if (this.#entries.size <= count) break
      this.#entries.delete(key)
      this.#free?.(value)
    }
  }
}
