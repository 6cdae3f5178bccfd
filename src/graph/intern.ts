/**
 * Hash-consing for graphs. Compiled programs are cached by the field's identity, so equal fields must
 * be one object.
 */
import { RecentCache } from '../base/recent-cache.ts'
import type { Node } from './field.ts'
import { exactLiteral, graphKeys } from './graph-key.ts'

/** How many distinct graphs each cache remembers. */
const CACHE_CAPACITY = 32

const ids = new WeakMap<object, number>()
let idCount = 0

/** Returns a number that is unique to an object. */
export function idOf(item: object): number {
  const known = ids.get(item)
  if (known !== undefined) return known
  ids.set(item, idCount)
  return idCount++
}

const seen = new WeakMap<Node, Node>()

/** The caches, keyed weakly by the first image that a graph reads, so that they keep no image alive. */
const caches = new WeakMap<object, RecentCache<string, Node>>()
const NO_IMAGE = {}

function cacheFor(image: object): RecentCache<string, Node> {
  const known = caches.get(image)
  if (known) return known
  const cache = new RecentCache<string, Node>(CACHE_CAPACITY)
  caches.set(image, cache)
  return cache
}

/** Returns the first recent field that equals this one, down to its names, its notes and which nodes it shares. */
export function interned(field: Node): Node {
  const known = seen.get(field)
  if (known) return known
  const lines = [`${field.bounds}`]
  let image: object | undefined
  const addLines = graphKeys({
    expandsGroups: false,
    literal: exactLiteral,
    image({ data, ...shape }) {
      image ??= data
      return idOf(data) + JSON.stringify(shape)
    },
    // A line for each node, which others refer to by its number. Nothing is hashed, so no two graphs can collide.
    node({ type, name, args, notes }, argumentKey) {
      let line = `${idOf(type)}`
      // With its length, a name cannot be mistaken for the arguments that follow it.
      if (name) line += ` ${name.length} ${name}`
      if (notes) line += JSON.stringify(notes)
      for (const argument in args) {
        const text = argumentKey(args[argument], type.options[argument])
        line += text === undefined ? ',' : `,${text}`
      }
      return `#${lines.push(line)}`
    },
  })
  addLines(field)
  const first = cacheFor(image ?? NO_IMAGE).get(lines.join('\n'), () => field)
  seen.set(field, first)
  return first
}
