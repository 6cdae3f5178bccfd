/** A seed is a promise: these values must never change. Add to the file; never rewrite it. */
import { readFileSync } from 'node:fs'
import { fromJSON, sampler } from 'noiseloom'
import { expect, test } from 'vitest'
import { PRESETS } from '../../dist/presets/index.js'

const { points, time, worlds } = JSON.parse(
  readFileSync(new URL('seeds.json', import.meta.url), 'utf8'),
)

test.for(worlds)('world %#', ({ node, preset, params, values }) => {
  const field = preset
    ? PRESETS.get(preset).build()
    : fromJSON({ format: 1, nodes: { node }, output: 'node' })
  const sample = sampler(field, { time, params })
  for (const [place, value] of values.entries())
    expect(sample(...points[place])).toBeCloseTo(value, 9)
})
