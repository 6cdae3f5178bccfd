/** The live renderer's own logic, over a back end that only records what it paints. */
import { fbm, param, perlin, simplex } from 'noiseloom'
import { expect, test } from 'vitest'
import { DeviceLost } from '#src/engines/gpu-common/device-errors.ts'
import { planFrame, stripsOf } from '#src/renderers/frame.ts'
import { DeviceHost } from '#src/renderers/host.ts'
import { createLiveRenderer } from '#src/renderers/renderer.ts'

class Host extends DeviceHost {
  current = {}
  currentDevice() {
    return this.current
  }
  async waitForDevice() {
    this.replaceDevice()
  }
  replaceDevice() {
    this.current = {}
    this.onRestored()
  }
}

/** A graph compiles until the test calls `finish` or `fail` on its entry in `compiles`. */
function setUp() {
  const host = new Host()
  const canvas = { width: 4, height: 4, float: false, allowsRedraw: true, allowsStandIn: true }
  const painted = []
  const compiles = new Map()
  const compiled = new Set()
  const renderer = createLiveRenderer(host, {
    destinationOf: () => ({ ...canvas }),
    isCompiled(_, { field }) {
      if (compiles.get(field)?.hasFailed) throw new Error('It was refused.')
      return compiled.has(field)
    },
    compile: (_, { field }) =>
      new Promise((resolve, reject) =>
        compiles.set(field, {
          finish: () => resolve(compiled.add(field)),
          fail() {
            this.hasFailed = true
            reject(new Error('It was refused.'))
          },
        }),
      ),
    paint: (_, frame) => painted.push(frame),
  })
  return { host, canvas, painted, compiles, renderer }
}

const nextTask = () => new Promise((resolve) => setTimeout(resolve))

test('a redraw shows the last good request as it was made, at the size that the canvas has now', () => {
  const { host, canvas, painted, renderer } = setUp()
  const options = { params: { seed: 1 }, bounds: [0, 0, 8, 8], range: [0, 1] }
  renderer.draw(perlin({ seed: param('seed') }), options)
  options.params.seed = options.bounds[2] = options.range[1] = 2
  expect(() => renderer.draw(simplex(), { range: [1, 0] })).toThrow('The range')
  canvas.width = 16
  host.replaceDevice()
  expect(painted.slice(1)).toMatchObject([
    { settings: { params: { seed: 1 } }, grid: { width: 16, stepX: 0.5 }, range: [0, 1] },
  ])
})

test.for(['finish', 'fail'])(
  'a graph that is asked for while another compiles is shown in the end, should that one %s',
  async (outcome) => {
    const { painted, compiles, renderer } = setUp()
    const fields = [1, 2, 3].map((seed) => perlin({ seed }))
    expect(fields.map((field) => renderer.draw(field))).toEqual([true, false, false])
    compiles.get(fields[1])[outcome]()
    await nextTask()
    compiles.get(fields[2]).finish()
    await nextTask()
    expect(painted.map(({ field }) => fields.indexOf(field))).toEqual([0, 0, 0, 0, 2])
  },
)

test('a destination that others draw on is never redrawn unasked', async () => {
  const { host, canvas, painted, compiles, renderer } = setUp()
  canvas.allowsRedraw = false
  const changed = simplex()
  renderer.draw(perlin())
  renderer.draw(changed)
  compiles.get(changed).finish()
  await nextTask()
  host.replaceDevice()
  expect(painted).toHaveLength(2)
})

test.for([
  ['three times if each device is lost', new DeviceLost('WebGL context'), 3],
  ['once if it fails for another reason', new Error('It was refused.'), 1],
])('work is tried %s', async ([, error, attempts]) => {
  const host = new Host()
  const devices = new Set()
  const working = host.withDevice(async (device) => {
    devices.add(device)
    host.current = undefined
    throw error
  })
  await expect(working).rejects.toBe(error)
  expect(devices.size).toBe(attempts)
})

test('a long draw is cut into strips that cover each row once', () => {
  const size = { width: 8192, height: 8191, float: false }
  const strips = stripsOf(planFrame(fbm(simplex(), { octaves: 30 }), {}, size))
  expect(strips.length).toBeGreaterThan(1)
  expect([...strips.map(({ y }) => y), 8191]).toEqual([
    0,
    ...strips.map(({ y, height }) => y + height),
  ])
})
