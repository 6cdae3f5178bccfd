/** Finds the layers among a graph's outputs. */
import { InputError } from '../../base/errors.ts'
import type { Field, Node } from '../../graph/field.ts'
import type { Outputs } from '../../graph/outputs.ts'
import { add, clamp, layerWeight, subtract } from '../../nodes/index.ts'
import { range } from '../../nodes/range.ts'
import { asLayer } from '../../nodes/terrain/layers.ts'
import { coverAll } from '../files/output-specs.ts'

/** The limit on layers. With more, some of Terrain3D's control words would be NaN, which no file keeps. */
const MOST_LAYERS = 30

export interface Layers {
  /** Each layer's weight, by name. The weights sum to one. */
  readonly weights: Outputs
  readonly notes: readonly string[]
}

function isMask(field: Node): boolean {
  const [low, high] = field.kind === 'scalar' ? range(field) : [-1, -1]
  return low >= 0 && high <= 1
}

function inOrderOfPriority(masks: [string, Node][]): [string, Node][] {
  let above: Field | undefined
  return masks.map(([name, mask]) => {
    above = above ? layerWeight(mask as Field, above) : layerWeight(mask as Field)
    return [name, above as Node]
  })
}

/**
 * Returns the candidates that are `layerWeight`s or, if the graph has none, those that are masks. Adds a
 * base layer if they leave ground uncovered.
 */
export function layersAmong(candidates: Outputs, all: Outputs): Layers {
  const hasWeights = Object.values(all).some(asLayer)
  const found = Object.entries(candidates).filter(([, field]) =>
    hasWeights ? asLayer(field) : isMask(field),
  )
  if (found.length === 0) return { weights: {}, notes: [] }
  const entries = hasWeights ? found : inOrderOfPriority(found)
  const notes = hasWeights
    ? []
    : [
        `${found.map(([name]) => name).join(', ')}: an output from 0 to 1 is taken for the mask of a layer, the first on top. To say which are layers, use layerWeight.`,
      ]
  const fields = entries.map(([, field]) => field)
  if (!coverAll(fields)) {
    const taken = Object.keys(all).map((name) => name.toLowerCase())
    let name = 'base'
    for (let count = 2; taken.includes(name); count++) name = `base${count}`
    const covered = (fields as Field[]).reduce((a, b) => add(a, b))
    entries.push([name, clamp(subtract(1, covered), { lower: 0 }) as Node])
  }
  if (entries.length > MOST_LAYERS)
    throw new InputError(
      `There are ${entries.length} layers, and the limit is ${MOST_LAYERS}. Name some with --outputs.`,
    )
  return { weights: Object.fromEntries(entries), notes }
}
