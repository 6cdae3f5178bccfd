import { execFile } from 'node:child_process'
import {
  closeSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { component, constant, position, toJSON } from 'noiseloom'
import { bake } from 'noiseloom/node'
import { race, rate, report } from './measure.js'
import { inScratch } from './scratch.js'

const SIZE = 16384

function writePlainly(path) {
  const block = new Float32Array(2 ** 21).fill(0.5)
  const file = openSync(path, 'w')
  for (let written = 0; written < SIZE ** 2; written += block.length) writeSync(file, block)
  closeSync(file)
}

export const pipeline = () =>
  inScratch(async (folder) => {
    console.log(
      `\nA constant, ${SIZE}², from llvmpipe to .f32, browser start included, against a plain write`,
    )
    const output = join(folder, 'map.f32')
    const remove = () => rmSync(output)
    const baking = () => bake(constant(0.5), { width: SIZE, output, engine: 'gpu', driver: 'mesa' })
    const [ours, , plain] = await race(3, baking, remove, () => writePlainly(output), remove)
    report(
      'pipeline',
      plain / ours,
      { least: 0.2 },
      `${rate(SIZE ** 2, ours)} against ${rate(SIZE ** 2, plain)}`,
    )
  })

const COMMAND = 'dist/cli/main.js'

/** `RELEASED` is the folder of a built checkout of 66b04d0. Without it, today's gpu engine stands in. */
export const transport = () =>
  inScratch(async (folder) => {
    const [size, { RELEASED }] = [12288, process.env]
    console.log(
      `\nThe point's x, ${size}², from llvmpipe to .f32: the whole command on webgpu, against ${RELEASED ? "66b04d0's" : "today's"} gpu`,
    )
    const [graph, output] = ['x.json', 'x.f32'].map((name) => join(folder, name))
    writeFileSync(graph, JSON.stringify(toJSON(component(position()))))
    const flags = ['bake', graph, '-o', output, '--size', `${size}`, '--driver', 'mesa', '--engine']
    const baking = (root, engine) => () =>
      promisify(execFile)(process.execPath, [join(root, COMMAND), ...flags, engine])
    const remove = () => rmSync(output)
    const [ours, , theirs] = await race(
      5,
      baking('.', 'webgpu'),
      remove,
      baking(RELEASED ?? '.', 'gpu'),
      remove,
    )
    report(
      'transport',
      theirs / ours,
      { least: 2 },
      `${Math.round(ours)} ms against ${Math.round(theirs)} ms`,
    )
  })

/** What all the processes that mention `text` hold now, with shared pages shared out. Only Linux tells. */
function megabytesOf(text) {
  const kilobytesOf = (id) => {
    try {
      if (!readFileSync(`/proc/${id}/cmdline`, 'utf8').includes(text)) return 0
      return Number(/^Pss: +(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, 'utf8'))[1])
    } catch {
      return 0
    }
  }
  const ids = process.platform === 'linux' ? readdirSync('/proc') : []
  return ids.reduce((sum, id) => sum + kilobytesOf(id), 0) / 1024
}

/** Of Node, and of the browser if there is one, while a script runs. */
async function peakMegabytes(code, output) {
  const script = `
    import { fbm, heightmap, simplex } from 'noiseloom'
    import { bake, createBaker } from 'noiseloom/node'
    ${code}
    console.log(process.resourceUsage().maxRSS / 1024)`
  // A child's peak starts from its parent's size, unless a small process stands between them.
  const command = [
    '-c',
    '"$0" "$@"; exit',
    process.execPath,
    '--input-type=module',
    '-e',
    script,
    output,
  ]
  const TMPDIR = dirname(output)
  let browser = 0
  const watching = setInterval(() => {
    browser = Math.max(browser, megabytesOf(join(TMPDIR, 'noiseloom-')))
  }, 250)
  const { stdout } = await promisify(execFile)('sh', command, { env: { ...process.env, TMPDIR } })
  clearInterval(watching)
  return { node: Number(stdout), browser }
}

const baking = (width, engine) => `
  const bounds = [0, 0, ${width / 256}, ${width / 256}]
  await bake(fbm(simplex(), { octaves: 8 }), { width: ${width}, bounds, output: process.argv[1], engine: '${engine}' })`

export const memory = () =>
  inScratch(async (folder) => {
    console.log(`\nNode's peak memory at ${SIZE}², against that at 4096² (and under 400 MB)`)
    for (const [engine, format] of [
      ['cpu', 'f32'],
      ['cpu', 'png'],
      ['gpu', 'png'],
    ]) {
      const output = join(folder, `map.${format}`)
      const small = await peakMegabytes(baking(4096, engine), output)
      const { node, browser } = await peakMegabytes(baking(SIZE, engine), output)
      const detail = `${Math.round(node)} MB against ${Math.round(small.node)} MB${node < 400 ? '' : ': MISSED'}`
      const besides = browser ? `; the browser ${Math.round(browser)} MB more` : ''
      report(`.${format} on ${engine}`, node / small.node, { most: 1.5 }, detail + besides)
    }
  })

export const huge = () =>
  inScratch(async (folder) => {
    console.log("\nNode's peak memory for a PNG of 32768², over 500 MB")
    const { node: peak } = await peakMegabytes(baking(32768, 'cpu'), join(folder, 'map.png'))
    report('.png', peak / 500, { most: 1 }, `${Math.round(peak)} MB`)
  })

export const images = () =>
  inScratch(async (folder) => {
    console.log(
      '\nThe memory that a heightmap node of 4096² adds to a bake, over its 64 MB of floats',
    )
    const reading = (side, threads) => `
      const data = new Float32Array(4096 ** 2).fill(0.5)
      const pixels = { width: ${side}, height: ${side}, data: data.subarray(0, ${side} ** 2) }
      const baker = createBaker({ threads: ${threads} })
      await baker.bake(heightmap({ pixels }), { width: 2048 })
      baker.dispose()`
    for (const threads of [1, 8]) {
      const peakOf = async (side) =>
        (await peakMegabytes(reading(side, threads), join(folder, 'none'))).node
      const added = (await peakOf(4096)) - (await peakOf(16))
      report(`${threads} threads`, added / 64, { most: 1.25 }, `${Math.round(added)} MB`)
    }
  })
