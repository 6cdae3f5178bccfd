/** Tells worlds apart by what they compute, and not by how their graphs are written. */

import { digestOf } from '../../bake/record.ts'
import { sampler } from '../../engines/reference/sampler.ts'
import { isPort } from '../../graph/composite.ts'
import { isNode, type Node } from '../../graph/field.ts'
import { isParam, type Settings } from '../../graph/inputs.ts'
import { programInputs } from '../../graph/lower.ts'
import { type Pixels, takesPixels } from '../../graph/pixels.ts'
import { sha256 } from '../sha256.ts'

function describePixels(pixels: Pixels): string {
  const { width, height, data, inclusive = false, place } = pixels
  const kind = Array.isArray(data) ? Float64Array.name : data.constructor.name
  return `${width} ${height} ${inclusive} ${kind} ${digestOf(pixels, sha256)}${place?.metres ?? ''}`
}

const SUMS = ['add', 'subtract', 'multiply', 'divide', 'mod', 'floor']
const numbers = new WeakMap<Node, boolean>()

/** A param, or plain arithmetic on params and numbers, such as a preset's way to its seeds. */
function isNumber(value: unknown): boolean {
  if (!isNode(value)) return !Array.isArray(value)
  const { type, args } = value
  if (type.expand) return isNumber(type.expand(args))
  if (!numbers.has(value))
    numbers.set(
      value,
      isParam(value) || (SUMS.includes(type.name) && Object.values(args).every(isNumber)),
    )
  return numbers.get(value) as boolean
}

/**
 * A hash of the graph that names, groups and the sharing of nodes do not change. A param at its
 * default, or a sum of such, counts as that number. Tile sets record it, so it must stay the same in every release.
 */
export function fingerprintOf(field: Node, params: Settings['params'], withPixels = true): string {
  const set = new Map(Object.entries(params ?? {}))
  const known = new Map<Node, string>()

  function describe(node: Node): string {
    const { type, args } = node
    if (type.expand) return of(type.expand(args))
    if (isPort(node) && args.value !== undefined) return of(args.value)
    if (isNumber(node)) {
      // Defaults still matter when params are set: every seed fades to the average of that one.
      const used = programInputs(node).list.map(({ name, value }) => [name, set.get(name) ?? value])
      const [value, usual] = [Object.fromEntries(used), {}].map((params) =>
        sampler(node, { params })(0, 0),
      )
      return value === usual ? of(value) : `${value} for ${usual}`
    }
    const settings = Object.entries(args).flatMap(([key, value]) => {
      const option = type.options[key]
      if (takesPixels(option))
        return withPixels ? [`${key}=${describePixels(value as Pixels)}`] : []
      const text = of(option?.data?.save?.(value) ?? value)
      return option && text === of(option.default) ? [] : [`${key}=${text}`]
    })
    return sha256(`${type.name}(${settings.sort()})`)
  }

  function of(value: unknown): string {
    if (!isNode(value)) return typeof value === 'bigint' ? `${value}` : JSON.stringify(value)
    if (!known.has(value)) known.set(value, describe(value))
    return known.get(value) as string
  }

  return sha256(of(field))
}
