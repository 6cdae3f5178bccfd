/** A patch gives what its samples give one by one, however they fall on the lattice. */
import * as n from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { planJob } from '#src/bake/plan/map.ts'
import { anchor } from '#src/compiler/anchor.ts'
import { costOf } from '#src/compiler/cost.ts'
import { patchFunction } from '#src/engines/gpu-common/patch.ts'
import { compile } from '#src/graph/lower.ts'
import { expectParity } from '../support/cases.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { collect, GPUS, sharedEngine } from '../support/tools.js'

const [x, y] = ['x', 'y'].map((axis) => n.component(n.position(), { axis }))
const layered = n.fbm(n.perlin(), { octaves: 5 })

const FIELDS = {
  'octaves that span from 16 rows to under one': layered,
  'a slice of 3D': n.animate(layered),
  'rows that turn back': n.at(n.perlin({ frequency: 9 }), n.vector(x, n.abs(n.subtract(y, 1.07)))),
  'two lattices': n.add(n.perlin({ frequency: 3 }), n.perlin({ frequency: 7.3, seed: 1 })),
  'several values of one lattice': n.length(n.gradient(n.perlin({ frequency: 5 }))),
  'a product with the row': n.multiply(n.perlin({ frequency: 5 }), y),
}

test.for([
  [layered, 2],
  [n.rotate(layered, { angle: 30 }), 1],
])('only a lattice that lies along the rows gets a loop over them: %#', ([field, loops]) => {
  const { main } = compile(field, 2)
  const { shader } = anchor(main, { wordLanes: 1, inline: true })
  expect(costOf(patchFunction(main, shader, 4)).loops).toBe(loops)
})

describe.each(GPUS)('%s', (driver) => {
  const engine = sharedEngine(driver)

  const fieldTest = driver === 'swiftshader' ? sampledTest : slowTest
  fieldTest.for(Object.entries(FIELDS))('%s', async ([, field], context) => {
    for (const bounds of [
      [0.1, 0.2, 2.3, 2.5],
      [0.1, 2.5, 2.3, -0.2],
    ]) {
      const job = planJob(field, { width: 33, bounds, time: 0.3 })
      expectParity(job, await collect((await engine(context)).bands(job), job.grid))
    }
  })
})
