import { fbm, perlin, preset, simplex } from 'noiseloom'
import { createBaker } from 'noiseloom/node'
import { createNoise2D, createNoise3D } from 'simplex-noise'
import { race, rate, report } from './measure.js'

const [OCTAVES, CELL] = [8, 256]
const octaves = (source) => fbm(source, { octaves: OCTAVES })
const [noise2, noise3] = [createNoise2D(), createNoise3D()]

function flatPeer(side, chunk) {
  const data = new Float32Array(side ** 2)
  for (let j = 0, at = 0; j < side; j++)
    for (let i = 0; i < side; i++, at++) {
      const x = (chunk * (side - 1) + i) / CELL
      const y = j / CELL
      let sum = 0
      for (let octave = 0, size = 1; octave < OCTAVES; octave++, size *= 2)
        sum += noise2(x * size, y * size) / size
      data[at] = sum
    }
}

function solidPeer(side, chunk) {
  const data = new Float32Array(side ** 3)
  for (let k = 0, at = 0; k < side; k++)
    for (let j = 0; j < side; j++)
      for (let i = 0; i < side; i++, at++) {
        const x = (chunk * side + i) / CELL
        let sum = 0
        for (let octave = 0, size = 1; octave < OCTAVES; octave++, size *= 2)
          sum += noise3(x * size, (j / CELL) * size, (k / CELL) * size) / size
        data[at] = sum
      }
}

export async function chunks() {
  console.log('\nChunks of 8 octaves, one after another on one thread, against simplex-noise')
  const baker = createBaker({ threads: 0 })
  const [bySimplex, byPerlin] = [simplex(), perlin()].map(octaves)
  const boundsOf = (side, chunk) => [chunk * side, 0, (chunk + 1) * side, side].map((x) => x / CELL)
  const flat = (make) => (side, chunk) =>
    baker.bake(make(), { width: side, inclusive: true, bounds: boundsOf(side - 1, chunk) })
  const solid = (field) => (side, chunk) =>
    baker.bake(field, { width: side, layers: side, bounds: boundsOf(side, chunk) })
  const indexed = (side, chunk) =>
    baker.bakeChunk(bySimplex, {
      index: [chunk, 0],
      size: side - 1,
      step: 1 / CELL,
      inclusive: true,
    })
  for (const [name, side, count, ours, theirs, least] of [
    ['33², simplex', 33, 1000, flat(() => bySimplex), flatPeer, 3],
    ['the same by bakeChunk', 33, 1000, indexed, flatPeer, 3],
    ['65², its graph rebuilt', 65, 300, flat(() => octaves(simplex())), flatPeer, 3],
    ['32³, Perlin', 32, 20, solid(byPerlin), solidPeer, 15],
    ['32³, simplex', 32, 20, solid(bySimplex), solidPeer, 6],
  ]) {
    const contestants = [ours, theirs].map((bake) => async () => {
      for (let chunk = 0; chunk < count; chunk++) await bake(side, chunk)
    })
    await race(1, ...contestants)
    const times = await race(3, ...contestants)
    const samples = count * side ** (theirs === flatPeer ? 2 : 3)
    report(
      name,
      times[1] / times[0],
      { least },
      times.map((ms) => rate(samples, ms)).join(' against '),
    )
  }
  baker.dispose()
}

export async function blocking() {
  console.log(
    '\nThe longest that a bake of 1024² holds the calling thread, with no others, over two frames',
  )
  const baker = createBaker({ threads: 0 })
  for (const name of ['the first time', 'again']) {
    let [last, longest] = [performance.now(), 0]
    const watching = setInterval(() => {
      longest = Math.max(longest, performance.now() - last)
      last = performance.now()
    }, 1)
    await baker.bake(preset('island'), { width: 1024 })
    clearInterval(watching)
    report(`island, ${name}`, longest / (2000 / 60), { most: 1 }, `${Math.round(longest)} ms`)
  }
}
