/** Tells worlds apart by what they compute, and not by how their graphs are written. */

import { digestOf } from '../../bake/record.ts'
import { isPort } from '../../graph/composite.ts'
import { isNode, type Node } from '../../graph/field.ts'
import { isParam, type Settings } from '../../graph/inputs.ts'
import { type Pixels, takesPixels } from '../../graph/pixels.ts'
import { sha256 } from '../sha256.ts'

function describePixels(pixels: Pixels): string {
  const { width, height, data, inclusive = false, place } = pixels
  const kind = Array.isArray(data) ? Float64Array.name : data.constructor.name
  return `${width} ${height} ${inclusive} ${kind} ${digestOf(pixels, sha256)}${place?.metres ?? ''}`
}

/**
 * A hash of the graph that names, groups and the sharing of nodes do not change. A param at its
 * default counts as that number. Tile sets record it, so it must stay the same in every release.
 */
export function fingerprintOf(field: Node, params: Settings['params'], withPixels = true): string {
  const set = new Map(Object.entries(params ?? {}))
  const known = new Map<Node, string>()

  function describe(node: Node): string {
    const { type, args, name = '' } = node
    if (type.expand) return of(type.expand(args))
    if (isPort(node) && args.value !== undefined) return of(args.value)
    if (isParam(node)) {
      // Its default still matters when it is set: every seed fades to the average of that one.
      const value = set.get(name) ?? args.value
      return value === args.value ? of(value) : `${value} for ${args.value}`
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
