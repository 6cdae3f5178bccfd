/** Finds node types by their names, by other tools' words for them, and by their descriptions. */
import type { GraphJSON, NodeTypeInfo } from 'noiseloom'
import { BUILT_IN, getOwn, infoOf, isParamType, type Scope } from './graph.ts'
import { SIDE_OUTPUTS, simulationNear } from './simulations.ts'

export interface SearchResult extends Pick<NodeTypeInfo, 'name' | 'description'> {
  readonly family: string
}

/** The types that the search offers first, in this order. */
const OFTEN_USED = [
  'simplex',
  'fbm',
  'ridged',
  'erosion',
  'warp',
  'curve',
  'formula',
  'slope',
  'layerWeight',
  'colorRamp',
]
/** The headings that come first. The other families follow alphabetically. */
const FIRST_FAMILIES = [
  'Often used',
  'Your groups',
  'Noise',
  'Fractals',
  'Terrain',
  'Shaping',
  'Arithmetic',
]
const COMPAT_FAMILY = "Other libraries' exact forms"

/** How well a type matches a word: 0 is best, and Infinity is no match. */
function rankOf({ name, description, hints }: NodeTypeInfo, wanted: string): number {
  const lower = (SIDE_OUTPUTS.get(name)?.output ?? name).toLowerCase()
  const words = hints?.words?.split(' ') ?? []
  const rank = [
    lower === wanted,
    words.some((word) => word === wanted || `${word}s` === wanted),
    lower.startsWith(wanted),
    words.some((word) => word.startsWith(wanted)),
    lower.includes(wanted),
    description.toLowerCase().includes(wanted),
  ].indexOf(true)
  return rank < 0 ? Infinity : rank
}

/** The types that match, the best first. An empty query lists every type, by family. */
export function search(graph: GraphJSON, scope: Scope, query: string): SearchResult[] {
  const names = [...new Set([...OFTEN_USED, ...Object.keys(graph.types ?? {}), ...BUILT_IN.keys()])]
  const sideOutputs = [...SIDE_OUTPUTS.values()]
    .filter(({ type }) => simulationNear(graph, scope, type))
    .map(({ name, description, family }) => ({
      name,
      description,
      family,
      inputs: [],
      options: {},
    }))
  const all = names
    .filter((name) => scope === undefined || (name !== scope && !isParamType(name)))
    .map((name) => infoOf(graph, name))
    .concat(sideOutputs)
    .map((type) => ({
      ...type,
      family: getOwn(graph.types, type.name) ? 'Your groups' : (type.family ?? COMPAT_FAMILY),
    }))
  const wanted = query.trim().toLowerCase().split(/\s+/).filter(Boolean)
  if (wanted.length === 0) {
    const often = all
      .slice(0, OFTEN_USED.length)
      .map((type) => ({ ...type, family: FIRST_FAMILIES[0] }))
    const order = [
      ...new Set([
        ...FIRST_FAMILIES,
        ...all
          .map(({ family }) => family)
          .filter((family) => family !== COMPAT_FAMILY)
          .sort(),
        COMPAT_FAMILY,
      ]),
    ]
    return order.flatMap((family) => [...often, ...all].filter((type) => type.family === family))
  }
  return all
    .map((type) => {
      const rank = Math.min(
        rankOf(type, wanted.join('')),
        Math.max(...wanted.map((word) => rankOf(type, word))),
      )
      return { ...type, rank: rank > 0 && type.family === COMPAT_FAMILY ? rank + 10 : rank }
    })
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
}
