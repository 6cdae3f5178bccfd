import { add, fromJSON, multiply, perlin, toJSON, toShader } from 'noiseloom'
import { race, report } from './measure.js'

/** A balanced sum of sources, each with a weight of its own. */
function sumOf(first, count) {
  if (count === 1)
    return multiply(perlin({ seed: first, frequency: 1 + first / 100 }), 1 / (first + 2))
  return add(sumOf(first, count >> 1), sumOf(first + (count >> 1), count - (count >> 1)))
}

export async function growth() {
  console.log(
    '\nLoading a graph file and writing its GLSL: the time for a node, over that at 100 nodes',
  )
  const sizes = [100, 1000, 10_000]
  const texts = sizes.map((size) => JSON.stringify(toJSON(sumOf(0, Math.round(size / 3)))))
  const loads = await race(5, ...texts.map((text) => () => fromJSON(text)))
  const wholes = await race(5, ...texts.map((text) => () => toShader(fromJSON(text))))
  for (const [place, size] of sizes.entries()) {
    const detail = `${loads[place].toFixed(1)} ms to load, ${wholes[place].toFixed(0)} ms in all`
    report(`${size} nodes`, wholes[place] / size / (wholes[0] / 100), { most: 2 }, detail)
  }
}
