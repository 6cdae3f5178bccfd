import { add, curve, heightmap, perlin } from 'noiseloom'

export function ripples(side, Kind, turn = 0) {
  const full = { Uint8Array: 255, Uint16Array: 65535 }[Kind.name] ?? 1
  const data = Kind.from({ length: side ** 2 }, (_, index) => {
    const [x, y] = [index % side, Math.floor(index / side)]
    return (full * (1 + Math.sin(0.31 * x + turn) * Math.cos(0.17 * y))) / 2
  })
  return { width: side, height: side, data }
}

/** Twenty images, and twenty curves that are too long to write out. */
export function fortyTables() {
  const pointsOf = (turn) =>
    Array.from({ length: 100 + turn }, (_, index) => [index / 50 - 1, Math.sin(index / 30 + turn)])
  return Array.from({ length: 20 }, (_, turn) => [
    heightmap({ pixels: ripples(9 + turn, Float32Array, turn), bounds: [0, 0, 1, 1] }),
    curve(perlin(), { points: pointsOf(turn) }),
  ])
    .flat()
    .reduce((sum, part) => add(sum, part))
}
