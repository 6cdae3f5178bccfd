import { add, heightmap, nearest } from 'noiseloom'

export function ripples(side, Kind, turn = 0) {
  const full = { Uint8Array: 255, Uint16Array: 65535 }[Kind.name] ?? 1
  const data = Kind.from({ length: side ** 2 }, (_, index) => {
    const [x, y] = [index % side, Math.floor(index / side)]
    return (full * (1 + Math.sin(0.31 * x + turn) * Math.cos(0.17 * y))) / 2
  })
  return { width: side, height: side, data }
}

/** Few are lists, since llvmpipe's time to compile doubles with each loop over one. */
export function fortyTables() {
  const pointsOf = (turn) =>
    Array.from({ length: 10 + turn }, (_, index) => [Math.cos(index), Math.sin(2 * index + turn)])
  return Array.from({ length: 40 }, (_, turn) =>
    turn % 10
      ? heightmap({ pixels: ripples(9 + turn, Float32Array, turn), bounds: [0, 0, 1, 1] })
      : nearest({ points: pointsOf(turn) }),
  ).reduce((sum, part) => add(sum, part))
}
