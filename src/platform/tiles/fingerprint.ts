/** Tells worlds apart by what they compute, and not by how their graphs are written. */

import { pixelHash } from '../../bake/files/metadata.ts'
import { sampler } from '../../engines/reference/sampler.ts'
import { isPort } from '../../graph/composite.ts'
import { isNode, type Node } from '../../graph/field.ts'
import { graphKeys, hashedWith, type KeyOf } from '../../graph/graph-key.ts'
import { isParam, type Settings } from '../../graph/inputs.ts'
import { programInputs } from '../../graph/lower.ts'
import type { Pixels } from '../../graph/pixels.ts'
import { sha256 } from '../sha256.ts'

function describePixels(pixels: Pixels): string {
  const { width, height, data, inclusive = false, place } = pixels
  const kind = Array.isArray(data) ? Float64Array.name : data.constructor.name
  return `${width} ${height} ${inclusive} ${kind} ${pixelHash(pixels, sha256)}${place?.metres ?? ''}`
}

/**
 * The nodes that count as a number when all their arguments do. This list is part of the format of
 * tile sets, and no fact about the nodes: adding or removing a name would change fingerprints that
 * are on record, and those sets could not be resumed. So it stays here, and never changes.
 */
const FOLDED_TYPES = ['add', 'subtract', 'multiply', 'divide', 'mod', 'floor']
const numbers = new WeakMap<Node, boolean>()

/** Whether a value is a param, or plain arithmetic on params and numbers, such as a preset's derived seeds. */
function isNumber(value: unknown): boolean {
  if (!isNode(value)) return !Array.isArray(value)
  const { type, args } = value
  if (type.expand) return isNumber(type.expand(args))
  if (!numbers.has(value))
    numbers.set(
      value,
      isParam(value) || (FOLDED_TYPES.includes(type.name) && Object.values(args).every(isNumber)),
    )
  return numbers.get(value) as boolean
}

/**
 * A hash of the graph that names, groups and the sharing of nodes do not change. A param at its
 * default, or a sum of such, counts as that number. Tile sets record it, so it must stay the same in every release.
 */
export function fingerprintOf(field: Node, params: Settings['params'], withPixels = true): string {
  const set = new Map(Object.entries(params ?? {}))

  function substitute(node: Node, keyOf: KeyOf): string | undefined {
    if (isPort(node) && node.args.value !== undefined) return keyOf(node.args.value)
    if (!isNumber(node)) return undefined
    // Defaults still matter when params are set: every seed fades to the average of that one.
    const used = programInputs(node).list.map(({ name, value }) => [name, set.get(name) ?? value])
    const value = sampler(node, { params: Object.fromEntries(used) })(0, 0)
    const defaultValue = sampler(node)(0, 0)
    return value === defaultValue ? keyOf(value) : `${value} for ${defaultValue}`
  }

  const keyOf = graphKeys({
    expandsGroups: true,
    literal: JSON.stringify,
    image: (pixels) => (withPixels ? describePixels(pixels) : undefined),
    substitute,
    node: hashedWith(sha256),
  })
  return sha256(keyOf(field))
}
