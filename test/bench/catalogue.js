import { execFileSync } from 'node:child_process'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import {
  add,
  component,
  fbm,
  gradient,
  perlin,
  project,
  simplex,
  toJSON,
  toShader,
} from 'noiseloom'
import { libnoise as compat } from 'noiseloom/compat'
import { largeGraph } from '../support/large-graph.js'
import { bundle, openBrowser, openPage } from '../support/page.js'
import { race, rate, report } from './measure.js'
import { inScratch } from './scratch.js'

const SIZE = 4096

async function onLlvmpipe(fields) {
  const browser = await openBrowser('mesa')
  const { call } = await openPage(
    browser,
    await bundle(new URL('catalogue.page.js', import.meta.url)),
  )
  return call(
    'bakeEach',
    fields.map((field) => toJSON(field)),
    SIZE,
    5,
  ).finally(browser.close)
}

export async function gradients() {
  console.log(
    `\n${SIZE}², 8-octave fBm on llvmpipe: the time for value and gradient, against that for the value`,
  )
  for (const [name, source] of Object.entries({ Perlin: perlin(), simplex: simplex() })) {
    const value = fbm(source, { octaves: 8 })
    const both = gradient(value, { withValue: true })
    const summed = ['x', 'y', 'z']
      .map((axis) => component(both, { axis }))
      .reduce((a, b) => add(a, b))
    const { times } = await onLlvmpipe([summed, value])
    report(
      name,
      times[0] / times[1],
      { most: 2 },
      times.map((ms) => rate(SIZE ** 2, ms)).join(' against '),
    )
  }
}

export const libnoise = () =>
  inScratch(async (folder) => {
    const threads = availableParallelism()
    console.log(
      `\n${SIZE}², libnoise's default Perlin on a plane: llvmpipe against libnoise-dev on ${threads} threads`,
    )
    const program = join(folder, 'libnoise')
    try {
      execFileSync(
        'g++',
        [
          '-O2',
          '-pthread',
          fileURLToPath(new URL('libnoise.cpp', import.meta.url)),
          '-lnoise',
          '-o',
          program,
        ],
        { stdio: 'ignore' },
      )
    } catch {
      return console.log('  Skipped: it needs g++ and libnoise-dev.')
    }
    const runs = [0, 1, 2].map(() =>
      `${execFileSync(program, [SIZE, threads])}`.split(' ').map(Number),
    )
    const [theirs, sample] = runs.sort(([a], [b]) => a - b)[1]
    const {
      times: [ours],
      last,
    } = await onLlvmpipe([project(compat.perlin(), { surface: 'plane' })])
    if (Math.abs(last - sample) > 1e-4) throw new Error(`The two differ: ${last} and ${sample}.`)
    report(
      'Perlin',
      theirs / ours,
      { least: 4 },
      `${rate(SIZE ** 2, ours)} against ${rate(SIZE ** 2, theirs)}`,
    )
  })

export async function compiling() {
  console.log('\nA graph of over 120 nodes to GLSL text, against 100 ms')
  const compile = () => toShader(largeGraph())
  for (const name of ['the first time', 'again']) {
    const [ms] = await race(name === 'again' ? 5 : 1, compile)
    report(name, ms / 100, { most: 1 }, `${ms.toFixed(0)} ms`)
  }
}
