/** Returns the minimum and the maximum of the samples. Both are NaN if any sample is NaN. */
export function extremes(data: Float32Array): [number, number] {
  let min = Infinity
  let max = -Infinity
  const unrolledLength = data.length - (data.length % 4)
  // Four at a time is twice as fast. The test nearly always passes, and NaN fails it.
  for (let index = 0; index < unrolledLength; index += 4) {
    const a = data[index]
    const b = data[index + 1]
    const c = data[index + 2]
    const d = data[index + 3]
    if (
      a >= min &&
      a <= max &&
      b >= min &&
      b <= max &&
      c >= min &&
      c <= max &&
      d >= min &&
      d <= max
    )
      continue
    min = Math.min(min, a, b, c, d)
    max = Math.max(max, a, b, c, d)
  }
  const rest = data.subarray(unrolledLength)
  return [Math.min(min, ...rest), Math.max(max, ...rest)]
}
