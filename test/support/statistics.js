export const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length

export function correlation(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)]
  const product = (u, mu, v, mv) => mean(u.map((x, place) => (x - mu) * (v[place] - mv)))
  return (
    product(a, meanA, b, meanB) /
    Math.sqrt(product(a, meanA, a, meanA) * product(b, meanB, b, meanB))
  )
}

/** Numbers in [0, 1), the same on every run. */
export function randomFrom(seed) {
  let state = seed
  return () => {
    state = (state * 48271) % 2147483647
    return state / 2147483647
  }
}

export function scatteredPoints(count, dimensions, reach = 200) {
  const random = randomFrom(12345)
  const point = () => Array.from({ length: dimensions }, () => (2 * random() - 1) * reach)
  return Array.from({ length: count }, point)
}

function fourier(values) {
  const half = values.length / 2
  if (half < 1) return values
  const [even, odd] = [0, 1].map((parity) => fourier(values.filter((_, k) => k % 2 === parity)))
  return values.map((_, k) => {
    const [cos, sin] = [Math.cos((Math.PI * k) / half), -Math.sin((Math.PI * k) / half)]
    const [[a, b], [c, d]] = [even[k % half], odd[k % half]]
    return [a + c * cos - d * sin, b + c * sin + d * cos]
  })
}

/** The power at each frequency, as rows, of a square of samples under a Hann window. */
export function spectrum(size, sample) {
  const indices = [...Array(size).keys()]
  const window = indices.map((k) => Math.sin((Math.PI * k) / size) ** 2)
  const rows = indices.map((j) =>
    fourier(indices.map((i) => [sample(i, j) * window[i] * window[j], 0])),
  )
  return indices.map((i) => fourier(rows.map((row) => row[i])).map(([re, im]) => re * re + im * im))
}
