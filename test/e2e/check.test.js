/** `noiseloom check` says what it tested, and whose fault a miss is. */

import * as n from 'noiseloom'
import { expect } from 'vitest'
import { driverOf } from '#src/engines/gpu-common/drivers.ts'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { sharedEngine } from '../support/tools.js'

const needsBrowser = sharedEngine()

/** Stands for a faulty driver: it spoils the samples as Node reads them, too little for a bake's spot check. */
const FAULT = `
  import fs from 'node:fs'
  import { syncBuiltinESMExports } from 'node:module'
  const { readSync } = fs
  fs.readSync = (file, data, ...rest) => {
    const length = readSync(file, data, ...rest)
    if (data instanceof Float32Array) data[5] += 0.001
    return length
  }
  syncBuiltinESMExports()`

async function check(context, field, env) {
  await needsBrowser(context)
  const { run } = workplace({ 'a.json': n.toJSON(field), 'fault.mjs': FAULT })
  const { code, stdout, stderr } = await run('check a.json', env)
  return { code, labels: stdout.match(/^(ok|skip|FAIL)/gm)?.join(' '), text: stdout + stderr }
}

const points = [
  [0.3, 0.4],
  [3.1, 0.7],
  [2.2, 3.3],
]

slowTest('a graph that is flat far out is moved there, and the line says so', async (context) => {
  const { code, labels, text } = await check(context, n.polygon({ points }))
  expect([code, labels]).toEqual([0, 'ok ok ok ok'])
  expect(text.match(/moved here/g)).toHaveLength(2)
})

slowTest('a graph that is flat everywhere tests nothing', async (context) =>
  expect(await check(context, n.constant(0.3))).toEqual({
    code: 2,
    labels: 'skip skip skip skip',
    text: expect.stringContaining('nothing was tested'),
  }),
)

slowTest('a miss is laid to the graph if float32 on the CPU misses too', async (context) => {
  const { code, text } = await check(context, n.repeat(n.simplex(), { x: 1e4, y: 1e4 }))
  expect([code, text]).toEqual([1, expect.stringMatching(/misses too. repeat: .*on any driver/s)])
  expect(text).not.toContain('--driver')
})

slowTest('a wrong driver fails, however wide the range', async (context) => {
  const wide = n.clamp(n.nearest({ points }), { lower: 0, upper: 1e4 })
  expect(await check(context, wide, { NODE_OPTIONS: '--import ./fault.mjs' })).toMatchObject({
    code: 1,
    text: expect.stringMatching(/^FAIL .* at home.*Try another --driver/ms),
  })
})

const needsDawn = sharedEngine('webgpu')

slowTest(
  'one report has the adapter, limits, parity and rates of both engines',
  async (context) => {
    await Promise.all([needsBrowser(context), needsDawn(context)])
    const { code, stdout } = await workplace({ 'a.json': n.toJSON(n.simplex()) }).run(
      'check a.json --json',
    )
    const { engines, cpu } = JSON.parse(stdout)
    expect([code, engines.map(({ engine }) => engine)]).toEqual([0, ['gpu', 'webgpu']])
    for (const { adapter, driver, limits, parity, rates } of engines) {
      expect(driver).toBe(driverOf(adapter))
      expect(limits.MAX_TEXTURE_SIZE ?? limits.maxTextureDimension2D).toBeGreaterThanOrEqual(2048)
      expect(parity).toMatchObject({ passed: true, trials: { length: 4 } })
      expect(parity.error).toSatisfy((error) => error > 0 && error < parity.tolerance)
      expect(Object.keys(rates)).toEqual(Object.keys(cpu.rates))
      expect(Math.min(...Object.values(rates))).toBeGreaterThan(0)
    }
  },
)

slowTest('the report of a wrong driver is printed, and the command fails', async (context) => {
  await needsDawn(context)
  const { run } = workplace({ 'a.json': n.toJSON(n.simplex()), 'fault.mjs': FAULT })
  const { code, stdout } = await run('check a.json --json --engine webgpu', {
    NODE_OPTIONS: '--import ./fault.mjs',
  })
  const [{ parity, problem }] = JSON.parse(stdout).engines
  expect([code, parity.passed, problem]).toEqual([1, false, expect.stringMatching(/differs/)])
})
