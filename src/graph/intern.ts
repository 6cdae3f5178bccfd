/** Hash-consing for graphs. All that is compiled is remembered by the field, so equal fields must be one object. */
import { RecentCache } from '../compiler/cache.ts'
import { isNode, type Node } from './field.ts'
import { type Pixels, takesPixels } from './pixels.ts'

const MOST_KEPT = 32

const ids = new WeakMap<object, number>()
let idCount = 0

export function idOf(item: object): number {
  if (!ids.has(item)) ids.set(item, idCount++)
  return ids.get(item) as number
}

const seen = new WeakMap<Node, Node>()

/** By the first image that the graphs read, so that none is kept for our sake. */
const caches = new WeakMap<object, RecentCache<string, Node>>()
const NO_IMAGE = {}

/** The first of the recent fields that is equal to this one, down to its names and what it shares. */
export function interned(field: Node): Node {
  const known = seen.get(field)
  if (known) return known
  const numbers = new Map<Node, number>()
  let key = `${field.bounds}`
  let image: object | undefined

  function textOf(value: unknown, isImage: boolean): string {
    if (typeof value === 'number') return Object.is(value, -0) ? '-0' : `${value}`
    if (isNode(value)) return `#${numbers.get(value) ?? visit(value)}`
    if (!isImage) return JSON.stringify(value)
    const { data, ...shape } = value as Pixels
    image ??= data
    return idOf(data) + JSON.stringify(shape)
  }

  function visit(node: Node): number {
    const { type, name, args } = node
    let line = `\n${idOf(type)} ${JSON.stringify(name)}`
    for (const option in args) {
      const spec = type.options[option]
      line += args[option] === spec?.default ? ',' : `,${textOf(args[option], takesPixels(spec))}`
    }
    key += line
    numbers.set(node, numbers.size)
    return numbers.size - 1
  }

  visit(field)
  const cache = caches.get(image ?? NO_IMAGE) ?? new RecentCache<string, Node>(MOST_KEPT)
  caches.set(image ?? NO_IMAGE, cache)
  const first = cache.get(key, () => field)
  seen.set(field, first)
  return first
}
