/**
 * The one walk that answers "is this the same graph?". It writes a graph as text, and two graphs
 * are the same if their texts are. Each caller's rules say what may differ:
 *
 * | Rules of        | Names, groups, sharing | A param counts as     | An image counts as |
 * | --------------- | ---------------------- | --------------------- | ------------------ |
 * | `interned`      | must be equal          | itself                | its array          |
 * | `contentKey`    | are ignored            | its value             | a quick hash       |
 * | `fingerprintOf` | are ignored            | its value and default | its SHA-256        |
 *
 * Tile sets record their fingerprint, so how this walk writes an argument must never change.
 */
import { isNode, type Node, type OptionSpec } from './field.ts'
import { type Pixels, takesPixels } from './pixels.ts'

/** Returns the key of a field, or of any other value that a node takes. */
export type KeyOf = (value: unknown) => string

/** Returns the key of an argument, or undefined if it is left out. An input has no `option`. */
type ArgumentKey = (value: unknown, option: OptionSpec | undefined) => string | undefined

interface KeyRules {
  /** Whether a group or a formula counts as the nodes that it stands for. */
  readonly expandsGroups: boolean
  /** The key of a number, a list, or any other value that is no field or image. */
  literal(value: unknown): string
  /** The key of an image, or undefined to leave it out. */
  image(pixels: Pixels): string | undefined
  /** The key of a node that counts as something else, such as a param. Undefined for any other. */
  substitute?(node: Node, keyOf: KeyOf): string | undefined
  /** The key of a node, from those of its arguments. It is called once for each node. */
  node(node: Node, argumentKey: ArgumentKey): string
}

/** A rule for nodes that sees only their type and their arguments, and not their names or what they share. */
export const hashedWith =
  (hash: (text: string) => string): KeyRules['node'] =>
  ({ type, args }, argumentKey) => {
    const written = Object.entries(args).flatMap(([name, value]) => {
      const key = argumentKey(value, type.options[name])
      return key === undefined ? [] : [`${name}=${key}`]
    })
    return hash(`${type.name}(${written.sort()})`)
  }

/** Writes a value as text. Unlike JSON, this tells -0 from 0, and one infinity from the other. */
export function exactLiteral(value: unknown): string {
  if (typeof value !== 'number') return JSON.stringify(value)
  return Object.is(value, -0) ? '-0' : `${value}`
}

/**
 * Returns a function that computes keys under `rules`. It caches each node's key, so a shared node is
 * visited once.
 */
export function graphKeys(rules: KeyRules): KeyOf {
  const known = new Map<Node, string>()

  function keyOf(value: unknown): string {
    if (!isNode(value)) return rules.literal(value)
    let key = known.get(value)
    if (key === undefined) {
      key =
        rules.expandsGroups && value.type.expand
          ? keyOf(value.type.expand(value.args))
          : (rules.substitute?.(value, keyOf) ?? rules.node(value, argumentKey))
      known.set(value, key)
    }
    return key
  }

  /** Defaults are left out, so that a node keeps its key when its type gains an option. */
  function argumentKey(value: unknown, option: OptionSpec | undefined): string | undefined {
    if (!option) return keyOf(value)
    if (takesPixels(option)) return rules.image(value as Pixels)
    if (value === option.default) return undefined
    const key = keyOf(value)
    // A list may be a copy of the default, and a param may count as it.
    const mayBeDefault = option.data || rules.substitute
    return mayBeDefault && key === keyOf(option.default) ? undefined : key
  }

  return keyOf
}
