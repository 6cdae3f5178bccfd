/** Masks, on land whose answers are known. */
import * as n from 'noiseloom'
import { expect, test } from 'vitest'

const [x, y] = ['x', 'y'].map((axis) => n.component(n.position(), { axis }))
const at = (field, ...point) => n.sampler(field)(...point)

test('slope is in degrees', () => {
  const plane = n.add(n.multiply(x, 0.6), n.multiply(y, -0.8))
  expect(at(n.slope(plane), 3, 1)).toBeCloseTo(45, 4)
  expect(at(n.slope(plane, { height: Math.sqrt(3) }), 3, 1)).toBeCloseTo(60, 4)
  expect(at(n.slope(2), 3, 1)).toBe(0)
})

test('curvature is the negated Laplacian', () => {
  const bowl = n.add(n.multiply(x, x), n.multiply(n.multiply(y, y), 2))
  expect(at(n.curvature(bowl), 3, 1)).toBeCloseTo(-6, 4)
  expect(at(n.curvature(x), 3, 1)).toBeCloseTo(0, 4)
})

test("a cone's pit gets the squared cosine of its wall's angle, and its tip all the sky", () => {
  const pit = n.multiply(n.length(n.position()), 2)
  expect(at(n.ambientOcclusion(pit), 0, 0)).toBeCloseTo(1 / 5, 5)
  expect(at(n.ambientOcclusion(n.invert(pit)), 0, 0)).toBe(1)
})

test("a cliff's shadow is as long as the light's angle makes it", () => {
  const cliff = n.multiply(n.smoothstep(x, { lower: 0, upper: 1e-3 }), 0.3)
  const lit = n.shadow(cliff, { azimuth: 0, elevation: 30 })
  const length = 0.3 * Math.sqrt(3)
  expect([0.5, -0.8 * length, -1.2 * length].map((place) => at(lit, place, 0))).toEqual([1, 0, 1])
})

test('a layer takes its share of what those above leave', () => {
  const top = n.layerWeight(0.25)
  const middle = n.layerWeight(x, top)
  const weights = [top, middle, n.layerWeight(1, middle)]
  expect(weights.map((weight) => at(weight, 0.5, 0))).toEqual([0.25, 0.375, 0.375])
  expect(weights.map((weight) => at(weight, 7, 0))).toEqual([0.25, 0.75, 0])
})
