/** The right answers to the questions of `entry-points.js`. */
import { sampler } from 'noiseloom'
import { expect } from 'vitest'
import { OUTPUTS, STEEP_MIDDLE } from './entry-points.js'

const TOLERANCE = 2 ** -16

function greatestError(data, channels, expectedAt) {
  let error = 0
  for (let sample = 0; sample < data.length / channels; sample++)
    for (const [channel, wanted] of [expectedAt(sample)].flat().entries())
      error = Math.max(error, Math.abs(data[sample * channels + channel] - wanted))
  return error
}

export function expectAnswers({ named, notes, errors }) {
  expect(Object.keys(named)).toEqual(Object.keys(OUTPUTS))
  for (const [name, { data, min, max }] of Object.entries(named)) {
    const sample = sampler(OUTPUTS[name], name === 'height' ? { params: { gain: 3 } } : {})
    const channels = name === 'color' ? 4 : 1
    expect(data, name).toHaveLength(64 * 64 * channels)
    const error = greatestError(data, channels, (at) => sample((at % 64) / 16, (at >> 6) / 16))
    expect(error, name).toBeLessThan(TOLERANCE)
    expect([min, max], name).toEqual([Math.min(...data), Math.max(...data)])
  }
  expect(notes).toEqual({
    sound: [],
    flat: [expect.stringMatching(/is flat.*varies between the samples, which lie 1 apart/)],
    static: [expect.stringMatching(/undersampled.*lie 1 apart/)],
  })
  expect(errors).toEqual({
    pole: expect.stringMatching(/^InputError: .*Infinity at \(2, 0\)\. It begins in divide "pole"/),
    param: expect.stringMatching(/^InputError: .*no param "gian".*gain/),
    flag: 'InputError: fade must be true or false, not "no".',
    falseSignal: 'InputError: signal must be an AbortSignal, not false.',
    signal: 'InputError: signal must be an AbortSignal, not an object.',
  })
}

/** Every layer of `STEEP_MIDDLE` must meet parity. */
export function expectSteepMiddle(data) {
  const { field, options } = STEEP_MIDDLE
  const sample = sampler(field)
  const step = options.bounds[2] / 63
  expect(data).toHaveLength(3 * 64 * 64)
  const expectedAt = (at) => sample((at % 64) * step, ((at >> 6) % 64) * step, at >> 12)
  expect(greatestError(data, 1, expectedAt)).toBeLessThan(TOLERANCE)
}
