/** Keeps what was made for the last `most` keys that were asked for. */
export class RecentCache<Key, Value> {
  readonly #kept = new Map<Key, Value>()
  readonly #most: number
  readonly #free?: (value: Value) => void

  constructor(most: number, free?: (value: Value) => void) {
    this.#most = most
    this.#free = free
  }

  get(key: Key, make: () => Value): Value {
    const value = this.#kept.get(key) ?? make()
    this.#kept.delete(key)
    this.#kept.set(key, value)
    this.trim(this.#most)
    return value
  }

  /** Frees all but the latest `count`. */
  trim(count: number): void {
    for (const [key, value] of this.#kept) {
      if (this.#kept.size <= count) break
      this.#kept.delete(key)
      this.#free?.(value)
    }
  }
}
