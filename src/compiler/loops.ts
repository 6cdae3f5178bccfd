/** Builds bounded loops. */
import { create, loopsAround, nextId } from './build.ts'
import type { Expr, Loop } from './program.ts'

/** A loop whose body is being built. */
export class OpenLoop {
  readonly loop: Loop
  readonly index: Expr
  readonly #nexts: Expr[] = []
  readonly #prefix: string

  /** `prefix` begins the names of the variables that `carry` declares. */
  constructor(properties: Omit<Loop, 'id'>, prefix = '') {
    this.#prefix = prefix
    this.loop = { ...properties, id: nextId() }
    this.index = create('index', 'int', [], { within: [this.loop], loop: this.loop })
  }

  /** Declares a loop variable that starts as `first`. Call `update` to set its next value. */
  state(first: Expr, name?: string, data?: readonly number[]): Expr {
    const within = loopsAround([first, this.index])
    return create('state', first.type, [first], { within, loop: this.loop, name, data })
  }

  update(state: Expr, next: Expr): void {
    state.args.push(next)
    this.#nexts.push(state, next)
  }

  /** Declares a loop variable whose next value is computed from its current one. */
  carry(name: string, first: Expr, next: (state: Expr) => Expr): Expr {
    const state = this.state(first, `${this.#prefix} ${name}`)
    this.update(state, next(state))
    return state
  }

  /**
   * Ends the body, and returns the loop's expression. It runs `count` iterations, or its limit if
   * that is fewer.
   */
  close(count: Expr, effects: readonly Expr[] = []): Expr {
    const within = loopsAround([count, ...this.#nexts, ...effects]).filter((l) => l !== this.loop)
    return create('loop', 'int', [count, this.index, ...effects], { within, loop: this.loop })
  }
}

/** The value of `state` once `loop` has run. */
export function resultOf(state: Expr, loop: Expr): Expr {
  return create('result', state.type, [state, loop], { within: loop.within })
}
