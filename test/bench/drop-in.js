import noisejs from 'noisejs'
import { Noise } from 'noiseloom/compat'
import { race, rate, report } from './measure.js'

const COUNT = 2 ** 22

/** A loop of its own for each contestant, so that the engine may inline it. */
const loopOver = (noise, name, label) =>
  new Function(
    'noise',
    `return () => { // ${label}
      let sum = 0
      for (let i = 0; i < ${COUNT}; i++) sum += noise.${name}((i & 2047) / 37, (i >> 11) / 37${name.endsWith('3') ? ', 0.37' : ''})
      return sum
    }`,
  )(noise)

export async function dropIn() {
  console.log('\nThe drop-in Noise, against noisejs')
  Noise.seed(7)
  const theirs = new noisejs.Noise(7)
  for (const name of ['perlin2', 'perlin3', 'simplex2', 'simplex3']) {
    const times = await race(7, loopOver(Noise, name, 'ours'), loopOver(theirs, name, 'theirs'))
    report(
      name,
      times[1] / times[0],
      { least: 1 },
      times.map((ms) => rate(COUNT, ms)).join(' against '),
    )
  }
}
