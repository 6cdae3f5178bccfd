import { position } from 'noiseloom'
import { expect, test } from 'vitest'
import { judge, vectors } from './judge.js'
import { builder, premultiplied } from './texture-recipes.js'
import { periodOf, slopeOf, warped, waveOf, x } from './texture-waves.js'

const { defs, cases } = vectors('texture')
const build = builder(defs)
const check = judge()

/** For each kind of case: its field, and the integer that stands for 1. */
const KINDS = {
  F: [build, 1],
  VF: [build, 1],
  slope: [(tree) => slopeOf(tree, x), 1],
  wave: [(tree) => waveOf(tree, x, build), 1],
  warp: [(tree) => warped(position(), tree), 1],
  gray: [build, 65535],
  CF: [(tree) => premultiplied(build(tree)), 65535],
  rgba16: [(tree) => premultiplied(build(tree)), 65535],
  rgba8: [(tree) => premultiplied(build(tree)), 255],
}

function nodesIn(tree) {
  if (typeof tree === 'string') return Object.hasOwn(defs, tree) ? nodesIn(defs[tree]) : []
  return tree && typeof tree === 'object' ? [tree, ...Object.values(tree).flatMap(nodesIn)] : []
}

/** What upstream loses by cutting colours to 8 or 16 bits on the way. We keep them in floats. */
function roundingOf(tree, full) {
  const cuts = (node) => {
    if (/^(Linear|Radial|Elliptical|Conic)RGBA$/.test(node.type)) return 3 / 255
    // A colour and its alpha are each cut, and then multiplied.
    if (node.type === 'ColorFields' && node.src4 && !node.hsl) return 2 / 255
    if (node.lerp === 'RGBA' || (/^Color(Fields|Vector)$/.test(node.type) && !node.hsl))
      return 1 / 255
    return /^(Color|Image|UniformCF)/.test(node.type) ? 2 / 65535 : 0
  }
  const nodes = nodesIn(tree)
  const lost = nodes.reduce((sum, node) => sum + cuts(node), full > 1 ? 1 / full : 0)
  // Going from [0, 1] to [-1, 1] doubles it, and so does taking a hue or undoing alpha.
  const doublings = nodes.filter(
    ({ type, lerp }) =>
      /^(ColorToGray|ColorSelect|VectorColor)$/.test(type) || lerp?.startsWith('HSL'),
  )
  return lost * 2 ** doublings.length
}

for (const { id, kind, tree, points, out, fixed = out, period } of cases) {
  const [fieldOf, full] = KINDS[kind]
  check({
    name: id,
    build: () => fieldOf(tree),
    points: points.map((point) => (Array.isArray(point) ? point : [point, 0])),
    values: fixed.map((value) => [value].flat().map((part) => part / full)),
    rounding: () => roundingOf(tree, full),
  })
  if (period !== undefined)
    test(`${id}: period`, () => expect(periodOf(tree) / period).toBeCloseTo(1, 12))
}
