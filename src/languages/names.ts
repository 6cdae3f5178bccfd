/** Turns any text into an identifier that is safe in a shader and unique in its scope. */
import type { Language } from './language.ts'

/** A variable may hide these, but a function may not share their name: GLSL's, and those of our hosts. */
const HOST_NAMES =
  /^(a?(sin|cos|tan)h?|pow\d?|(exp|log)2?|radians|degrees|sign|trunc|round|ceil|distance|cross|normal(ize)?|re(fle|fra)ct|transpose|inverse|equal|any|all|not|rand|average|luminance|position|uv|color|map|corner|p|frag[A-Z].*|main.*|(web)?gl|i[A-Z].*)$/

/** Camel case, from the letters and digits of `text`. Accents are dropped. */
function identifierFrom(text: string): string {
  const words =
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[a-zA-Z\d]+(_[a-zA-Z\d]+)*/g) ?? []
  const cased = words.map(
    (word, index) => (index ? word[0].toUpperCase() : word[0].toLowerCase()) + word.slice(1),
  )
  return cased.join('').slice(0, 40).replace(/_$/, '')
}

export class Names {
  readonly #taken = new Set<string>()
  readonly #order: string[] = []
  readonly #counts = new Map<string, number>()
  readonly #prefix: string
  readonly #language: Language

  /** No name handed out by `local` begins with `prefix`, and all those of `global` do. */
  constructor(prefix: string, language: Language) {
    this.#language = language
    this.#prefix = prefix
  }

  global(text: string): string {
    return this.#unique(this.#prefix + (identifierFrom(text) || 'value'))
  }

  local(text: string): string {
    const name = identifierFrom(text)
    const clashes = this.#language.isReserved(name) || name.startsWith(this.#prefix)
    return this.#unique(
      clashes ? identifierFrom(`the ${name || 'value'}`.replaceAll('_', ' ')) : name,
    )
  }

  /** Names handed out during `work` are free again after it. */
  scoped<T>(work: () => T): T {
    const first = this.#order.length
    const result = work()
    for (const name of this.#order.splice(first)) {
      this.#taken.delete(name)
      this.#counts.delete(name)
    }
    return result
  }

  #unique(preferred: string): string {
    let name = preferred
    while (this.#taken.has(name)) {
      const count = (this.#counts.get(preferred) ?? 1) + 1
      this.#counts.set(preferred, count)
      name = `${preferred}${/\d$/.test(preferred) ? '_' : ''}${count}`
    }
    this.#taken.add(name)
    this.#order.push(name)
    return name
  }
}

/** The name of a snippet's function: `text` itself where that is safe. */
export function functionName(text: string, language: Language): string {
  const name = /^[A-Z]\w*[a-z]/.test(text)
    ? text[0] + identifierFrom(text).slice(1)
    : identifierFrom(text)
  const clashes = language.isReserved(identifierFrom(name)) || HOST_NAMES.test(name)
  return clashes ? identifierFrom(`field ${name}`.replaceAll('_', ' ')) : name
}
