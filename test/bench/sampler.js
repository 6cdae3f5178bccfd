import { fbm, sampler as samplerOf, simplex } from 'noiseloom'
import { createNoise2D } from 'simplex-noise'
import { race, rate, report } from './measure.js'

const SIZE = 4096

export async function sampler() {
  console.log(
    `\n${SIZE}², 8-octave simplex fBm on one CPU thread, against the same loop over simplex-noise`,
  )
  const ours = samplerOf(fbm(simplex(), { octaves: 8 }))
  const noise = createNoise2D()
  const theirs = (x, y) => {
    let sum = 0
    for (let i = 0, frequency = 1, amplitude = 1; i < 8; i++, frequency *= 2, amplitude /= 2) {
      sum += amplitude * noise(x * frequency, y * frequency)
    }
    return sum / 1.9921875
  }
  // A loop of its own for each, so that the engine may inline both.
  const data = new Float32Array(SIZE ** 2)
  const times = await race(
    3,
    () => {
      for (let place = 0; place < data.length; place++)
        data[place] = ours((place % SIZE) / 256, (place >> 12) / 256)
    },
    () => {
      for (let place = 0; place < data.length; place++)
        data[place] = theirs((place % SIZE) / 256, (place >> 12) / 256)
    },
  )
  report(
    'sampler',
    times[1] / times[0],
    { least: 1 },
    times.map((ms) => rate(SIZE ** 2, ms)).join(' against '),
  )
}
