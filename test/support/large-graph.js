import * as n from 'noiseloom'

/** Over 120 nodes: regions of different land, which share a fractal and a warp. */
export function largeGraph() {
  const detail = n.fbm(n.simplex({ seed: 99 }), { octaves: 4, frequency: 2 })
  const drift = n.fbm(n.perlin({ seed: 98 }), { octaves: 2 })
  let land = detail
  for (let seed = 0; seed < 15; seed++) {
    const shape = [n.fbm, n.billow, n.ridged][seed % 3](n.perlin({ seed }), { octaves: 3 })
    const region = n.add(
      n.warp(shape, drift, detail, { amount: 0.05 }),
      n.multiply(n.scale(detail, { factor: 1 + seed / 10 }), 0.2),
    )
    land = n.select(land, region, n.simplex({ seed, frequency: 0.3 }), {
      lower: 0.4,
      upper: 2,
      falloff: 0.3,
    })
  }
  return land
}
