/** Finds node types by their names, by other tools' words for them, and by their descriptions. */
import type { GraphJSON, NodeTypeInfo } from 'noiseloom'
import { BUILT_IN, infoOf, isParamType, own, type Scope } from './graph.ts'
import { SIDE_OUTPUTS, simulationNear } from './simulations.ts'

export interface Found extends Pick<NodeTypeInfo, 'name' | 'description'> {
  readonly family: string
}

const FIRST = [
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
const FAMILIES = [
  'Often used',
  'Your groups',
  'Noise',
  'Fractals',
  'Terrain',
  'Shaping',
  'Arithmetic',
]
const FOREIGN = "Other libraries' exact forms"

/** The less, the better. */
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

/** With no query, all of them, by family. */
export function search(graph: GraphJSON, scope: Scope, query: string): Found[] {
  const names = [...new Set([...FIRST, ...Object.keys(graph.types ?? {}), ...BUILT_IN.keys()])]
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
      family: own(graph.types, type.name) ? 'Your groups' : (type.family ?? FOREIGN),
    }))
  const wanted = query.trim().toLowerCase().split(/\s+/).filter(Boolean)
  if (wanted.length === 0) {
    const often = all.slice(0, FIRST.length).map((type) => ({ ...type, family: FAMILIES[0] }))
    const order = [
      ...new Set([
        ...FAMILIES,
        ...all
          .map(({ family }) => family)
          .filter((family) => family !== FOREIGN)
          .sort(),
        FOREIGN,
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
      return { ...type, rank: rank > 0 && type.family === FOREIGN ? rank + 10 : rank }
    })
    .filter(({ rank }) => rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
}
