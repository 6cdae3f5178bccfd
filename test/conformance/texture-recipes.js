/** The fields of jphsd/texture, from the public nodes. Each recipe takes its node with the sources already built. */
import * as n from 'noiseloom'
import {
  below,
  DEGREES,
  fromCentre,
  periodOf,
  pick,
  signed,
  slopeOf,
  sum,
  warped,
  waveOf,
  x,
  y,
} from './texture-waves.js'

const unit = (v) => n.remap(v)
const part = (source, place) => n.component(source, { axis: 'xyzw'[place] })
const linear = ({ src, a, b }) => n.scaleBias(src, { scale: a, bias: b })
const fractions = (bytes) => bytes.map((byte) => byte / 255)
const colorOf = (bytes) => n.rgba(...fractions(bytes))
export const premultiplied = (color) => n.toVector(color, { space: 'premultiplied' })
const SPACES = { RGBA: 'premultiplied', HSL: 'hsl', HSLs: 'hslShorter' }

const lookUp = (rows, column, row = 0) =>
  n.at(
    n.heightmap({
      pixels: { width: rows[0].length, height: rows.length, data: rows.flat() },
      interpolation: 'nearest',
      edges: 'repeat',
    }),
    n.vector(column, row),
  )

function perlin({ perm }) {
  const [i, j] = [x, y].map((v) => n.floor(v))
  const [u, v] = [x, y].map((w) => n.mod(w, 1))
  const corner = (a, b) => {
    const hash = lookUp([perm], n.add(lookUp([perm], n.add(i, a)), n.add(j, b)))
    const signs = n.choose(
      n.mod(n.add(hash, 0.5), 4),
      ...[
        [1, 1],
        [1, -1],
        [-1, 1],
        [-1, -1],
      ].map((pair) => n.vector(...pair)),
    )
    return n.dot(signs, n.vector(n.subtract(u, a), n.subtract(v, b)))
  }
  const mix = (a, b, t) => n.blend(a, b, n.ease(t, { curve: 'quintic' }), { lower: 0 })
  return mix(mix(corner(0, 0), corner(1, 0), u), mix(corner(0, 1), corner(1, 1), u), v)
}

function image({ width, height, pixels, interp }) {
  const interpolation =
    { Linear: 'linear', Cubic: 'catmullRom', P3: 'cubic', P5: 'quintic' }[interp] ?? 'nearest'
  // Upstream reads a clear pixel as black.
  const data = Uint8Array.from(pixels.flatMap((pixel) => (pixel[3] ? pixel : [0, 0, 0, 0])))
  const inside = n.rectangles(0, { rectangles: [[0, 0, width - 1e-6, height - 1e-6, 1]] })
  return n.choose(
    inside,
    n.rgba(0, 0, 0),
    n.image({ pixels: { width, height, data }, interpolation }),
  )
}

const insides = (paths) => paths.map((points) => n.step(n.polygon({ points })))

function shape({ paths, style }) {
  const scale = 2 / (paths.length + 1)
  if (style === 'PathSum') return n.scaleBias(sum(insides(paths)), { scale, bias: -1 })
  return insides(paths).reduceRight(
    (later, inside, place) => n.choose(inside, later, style === 'PathOcc' ? 1 - place * scale : 1),
    -1,
  )
}

const METRICS = {
  euclid: 'euclidean',
  euclid2: 'squared',
  manhattan: 'manhattan',
  chebyshev: 'chebyshev',
}

function weighted(distances, { a = [], b = [], fn }) {
  const term = (distance, place) => n.multiply(distance, a[place] ?? 1)
  return sum(
    distances.map((distance, place) =>
      n.multiply(
        fn === 'exp' ? n.power(Math.E, term(distance, place)) : term(distance, place),
        b[place] ?? 1,
      ),
    ),
  )
}

const finished = (total, { scale, offset }) => n.clamp(n.scaleBias(total, { scale, bias: offset }))

function blinn(o) {
  const metric = METRICS[o.dist]
  if (o.fn !== 'exp')
    return finished(
      weighted(
        o.points.map((point) => n.nearest({ points: [point], metric })),
        o,
      ),
      o,
    )
  return finished(
    n.metaballs({
      balls: o.points.map((point, place) => [...point, -(o.a?.[place] ?? 1), o.b?.[place] ?? 1]),
      metric,
    }),
    o,
  )
}

function blockNoise({ w, h, rows, cols, blocks, useMax }) {
  const [cw, ch] = [w / cols, h / rows]
  const cells = blocks.map((_, cell) =>
    [
      [1, 1],
      [0, 1],
      [1, 0],
      [0, 0],
    ].reduce((under, [left, up]) => {
      const owner =
        blocks[
          ((Math.floor(cell / cols) - up + rows) % rows) * cols +
            (((cell % cols) - left + cols) % cols)
        ]
      const rectangles = owner.map(([x0, y0, x1, y1, value]) => [
        x0 - left * cw,
        y0 - up * ch,
        x1 - left * cw,
        y1 - up * ch,
        value,
      ])
      return rectangles.length
        ? n.rectangles(under, { rectangles, overlap: useMax ? 'greatest' : 'first' })
        : under
    }, n.constant(-1)),
  )
  const cell = n.add(n.floor(n.divide(x, cw)), n.multiply(n.floor(n.divide(y, ch)), cols))
  return n.repeat(
    pick(
      cell,
      cells.map((field) => n.repeat(field, { x: cw, y: ch })),
    ),
    { x: w, y: h },
  )
}

const levelOf = (o) =>
  n.min(n.floor(n.multiply(unit(n.clamp(linear(o))), Math.max(o.c, 2))), Math.max(o.c, 2) - 1)

function offsetsOf(support) {
  if (Array.isArray(support)) return support
  const { type, sx, sy } = support
  const keeps = {
    Z4Support: (i, j) => !i || !j,
    X3Support: (i, j) => !i === !j,
    Z8Support: () => true,
  }[type]
  return [-1, 0, 1].flatMap((i) =>
    [-1, 0, 1].filter((j) => keeps(i, j)).map((j) => [i * sx, j * sy]),
  )
}

const erode = ({ src, support }) =>
  n.min(n.morph(src, { operation: 'erode', offsets: offsetsOf(support) }), 1)
const dilate = ({ src, support }) => n.max(n.morph(src, { offsets: offsetsOf(support) }), -1)
const open = (o) => dilate({ ...o, src: erode(o) })
const close = (o) => erode({ ...o, src: dilate(o) })
const substitute = ({ src1, src2, src3, a, b }) =>
  n.select(src1, src2, src3, { lower: a, upper: b })
const chance = (seed) => unit(n.white({ seed }))
const fromChannels = (channels, hsl) =>
  n.toColor(n.vector(...channels), { space: hsl ? 'hsl' : 'rgb' })

function sinCos({ src, mode, hsl }) {
  const [s, c] = [0.25, 0.5].map((phase) => unit(n.wave(src, { period: 2, phase })))
  return fromChannels(
    [
      [s, c, 0.5],
      [s, 0.5, c],
      [c, s, 0.5],
      [c, 0.5, s],
      [0.5, s, c],
      [0.5, c, s],
    ][mode] ?? [s, c, 0.5],
    hsl,
  )
}

function colorConv({ src, start, end, colors = [], stops = [], lerp }) {
  const inner = colors.slice(0, stops.length).map((color, place) => [stops[place], color])
  return n.colorRamp(unit(src), {
    stops: [[0, start], ...inner, [1, end]].map(([at, color]) => [at, fractions(color)]),
    space: SPACES[lerp],
  })
}

function displaced({ src, indep }, push) {
  return indep ? n.at(src, push) : n.displace(src, push)
}

function stochasticTiler({ srcs, domain: [w, h], picks }) {
  const number = (v, size) => n.subtract(n.abs(n.add(n.floor(n.divide(v, size)), 0.5)), 0.5)
  return pick(
    lookUp(picks, number(x, w), number(y, h)),
    srcs.map((src) => n.repeat(src, { x: w, y: h })),
  )
}

/** Upstream's octave count may be below 1, which fades the first octave. */
function fractal({ src, xfm, comb: { type, hurst, lacunarity, offset }, weights }, octaves) {
  const persistence = lacunarity ** -hurst
  const step = n.affine(n.position(), { matrix: xfm })
  const lift = type === 'MF' ? offset : 0
  if (weights) {
    let octave = src
    const terms = Array.from({ length: Math.ceil(octaves) }, (_, place) => {
      const term = n.scaleBias(octave, { scale: weights[place] ?? 1, bias: lift })
      octave = n.at(octave, step)
      return n.multiply(term, persistence ** (place + 1) * Math.min(octaves - place, 1))
    })
    return n.clamp(sum(terms))
  }
  const options = {
    octaves: n.max(octaves, 1),
    persistence,
    lacunarity: 1,
    normalize: false,
    shift: false,
    reseed: false,
  }
  return n.clamp(
    n.multiply(
      n.fbm(n.add(src, lift), step, options),
      n.multiply(n.clamp(octaves, { lower: 0 }), persistence),
    ),
  )
}

const ifs = ({ domain: [width, height], xfms, depth }) =>
  depth ? n.ifs({ maps: xfms, width, height, depth, steps: 5000 }) : n.constant(1)

/** Upstream's triangles are right-angled, and its hexagons sheared. */
const sheared = (shape, scale) =>
  n.affine(n.checkerboard({ shape }), {
    matrix: [1 / scale, 0.5 / scale, 0, 0, Math.sqrt(0.75) / scale, 0],
  })

const conic = (wave, direction, build) =>
  waveOf(
    wave,
    n.remap(n.angle(direction), { fromLower: -180, fromUpper: 180, toUpper: periodOf(wave) }),
    build,
  )

const RECIPES = {
  Uniform: ({ value }) => n.constant(value),
  UniformVF: ({ value }) => n.vector(...value),
  UniformCF: ({ value }) => colorOf(value),
  LinearGradient: ({ wave }, build) => waveOf(wave, x, build),
  RadialGradient: ({ wave }, build) => waveOf(wave, n.length(n.position()), build),
  ConicGradient: ({ wave }, build) => conic(wave, n.position(), build),
  Squares: ({ scale }) => n.checkerboard({ frequency: 1 / scale }),
  Triangles: ({ scale }) => sheared('triangle', scale),
  Hexagons: ({ scale }) => sheared('hexagon', scale),
  Perlin: perlin,
  Image: image,
  Shape: shape,
  Binary: ({ bits }) => signed(lookUp(bits, n.floor(x), n.floor(y))),
  BlinnField: blinn,
  WorleyField: (o) =>
    finished(
      weighted(
        o.b
          .slice(0, o.points.length)
          .map((_, place) =>
            n.nearest({ points: o.points, rank: place + 1, metric: METRICS[o.dist] }),
          ),
        o,
      ),
      o,
    ),
  BlockNoise: blockNoise,

  AbsFilter: (o) => n.min(n.abs(linear(o)), 1),
  ClipFilter: (o) => n.clamp(linear(o)),
  CeilFilter: (o) => below(linear(o), o.c, n.clamp(linear(o)), o.c),
  FloorFilter: (o) => below(linear(o), o.c, o.c, n.clamp(linear(o))),
  FoldFilter: (o) => n.wave(linear(o), { shape: 'triangle', period: 4, phase: 0.25 }),
  InvertFilter: ({ src }) => n.invert(src),
  NLFilter: (o) => n.multiply(slopeOf(o.slope, n.abs(linear(o))), signed(n.step(linear(o)))),
  OffsScaleFilter: ({ src, a, b }) => n.clamp(n.multiply(n.add(src, b), a)),
  QuantizeFilter: (o) => signed(n.divide(levelOf(o), Math.max(o.c, 2) - 1)),
  RandQuantFilter: (o) => lookUp([o.levels], levelOf(o)),
  RemapFilter: ({ src, a, b }) => n.clamp(n.remap(src, { toLower: a, toUpper: b })),
  ThresholdFilter: ({ src, a, b, c }) => below(src, a, b, c),
  Convolution: ({ src, kernel, norm }) => n.convolve(src, { kernel, normalize: norm }),
  Erode: erode,
  Dilate: dilate,
  EdgeIn: (o) => n.subtract(o.src, erode(o)),
  EdgeOut: (o) => n.subtract(dilate(o), o.src),
  Edge: (o) => n.subtract(dilate(o), erode(o)),
  Open: open,
  Close: close,
  TopHat: (o) => n.subtract(o.src, open(o)),
  BottomHat: (o) => n.subtract(close(o), o.src),
  UnitVector: ({ src }) => n.normalize(src),

  MulCombiner: ({ src1, src2, offs = 0, scal = 1 }) =>
    n.clamp(
      n.scaleBias(n.multiply(n.add(src1, offs), n.add(src2, offs)), { scale: scal, bias: -offs }),
    ),
  AddCombiner: ({ src1, src2, offs = 0 }) => n.clamp(sum([src1, src2, offs])),
  SubCombiner: ({ src1, src2, offs = 0 }) => n.clamp(n.subtract(src1, n.add(src2, offs))),
  MinCombiner: ({ src1, src2 }) => n.min(src1, src2),
  MaxCombiner: ({ src1, src2 }) => n.max(src1, src2),
  AvgCombiner: ({ src1, src2 }) => n.blend(src1, src2, 0),
  DiffCombiner: ({ src1, src2 }) =>
    n.blend(src1, src2, n.subtract(src1, src2), { lower: -2, upper: 2 }),
  WindowedCombiner: (o) => substitute({ ...o, src3: o.src1 }),
  WeightedCombiner: ({ src1, src2, a, b }) =>
    n.clamp(n.add(n.multiply(src1, a), n.multiply(src2, b))),
  Blend: ({ src1, src2, src3 }) => n.blend(src1, src2, src3),
  StochasticBlend: ({ src1, src2, src3 }) => below(chance(1), unit(src3), src2, src1),
  JitterBlend: ({ src1, src2, src3, perc }) =>
    n.blend(src1, src2, n.clamp(n.add(src3, n.multiply(n.white(), 2 * perc)))),
  SubstituteCombiner: substitute,
  ThresholdCombiner: ({ src1, src2, src3, a }) => below(src3, a, src1, src2),
  ShapeCombiner: ({ src1, src2, paths }) => n.choose(sum(insides(paths)), src2, src1),
  ColorBlend: ({ src1, src2, src3, lerp }) =>
    n.blendColors(src1, src2, src3, { space: SPACES[lerp] }),
  ColorSubstitute: substitute,

  ColorToGray: ({ src }) =>
    signed(n.dot(premultiplied(src), n.vector(19595 / 65536, 38470 / 65536, 7471 / 65536))),
  ColorSelect: ({ src, chan }) =>
    signed(part(premultiplied(src), chan >= 0 && chan < 4 ? chan : 0)),
  Direction: ({ src }) => n.divide(n.angle(src), 180),
  Magnitude: ({ src, scale }) => n.clamp(n.multiply(n.length(src), scale)),
  Select: ({ src, chan, scale }) => n.clamp(n.multiply(part(src, chan), scale)),
  Weighted: ({ src, weights }) => n.clamp(n.dot(src, n.vector(...[...weights, 0].slice(0, 4)))),
  VectorFields: ({ srcs }) => n.vector(...srcs),
  VectorColor: ({ src }) => signed(n.toVector(src)),
  Normal: ({ src, sx, sy, dx, dy }) => {
    const slope = (spacing, place) => part(n.gradient(src, { method: 'central', spacing }), place)
    return n.normalize(n.vector(n.multiply(slope(dx, 0), -sx), n.multiply(slope(dy, 1), -sy), 1))
  },
  ColorGray: ({ src }) => n.colorRamp(src),
  ColorSinCos: sinCos,
  ColorConv: colorConv,
  ColorFields: ({ src1, src2, src3, src4 = 1, hsl }) =>
    fromChannels([src1, src2, src3, src4].map(unit), hsl),
  ColorVector: ({ src, hsl }) =>
    fromChannels(
      [0, 1, 2].map((place) => unit(part(src, place))),
      hsl,
    ),

  Transform: ({ src, xfm }) => n.affine(src, { matrix: xfm }),
  Tiler: ({ src, domain: [w, h] }) => n.repeat(src, { x: w, y: h }),
  StochasticTiler: stochasticTiler,
  Reflect: ({ src, p1, p2 }) => n.reflect(src, { line: [...p1, ...p2] }),
  Warp: ({ src, warp }) => warped(src, warp),
  Displace: (o) =>
    displaced(
      o,
      n.at(
        n.affine(n.position(), { matrix: o.xfm ?? [o.scale, 0, 0, 0, o.scale, 0] }),
        n.vector(o.srcX, o.srcY),
      ),
    ),
  Displace2: (o) =>
    displaced(
      o,
      n.vector(
        linear({ src: o.srcX, a: o.xfmX[0], b: o.xfmX[2] }),
        linear({ src: o.srcY, a: o.xfmY[4], b: o.xfmY[5] }),
      ),
    ),
  Distort: ({ src, amount }) =>
    n.warp(src, ...[0.5, 3.833].map((shift) => n.translate(src, { x: shift, y: shift })), {
      amount,
    }),
  Pixelate: ({ src, size }) => n.pixelate(src, { size }),
  Strip: (o) => n.at(o.src, n.vector(x, o.y)),
  Fractal: (o) => fractal(o, o.octaves),
  VariableFractal: (o) => fractal(o, n.multiply(unit(o.octSrc), o.scale)),
  IFS: ifs,
  IFSCombiner: (o) => n.choose(ifs(o), o.src2, o.src1),
}

/** The field of a gradient image. */
function gradientOf(form, o, build) {
  const wave = (length, more) => ({
    type: 'NLWave',
    lambdas: [length],
    slopes: [o.slope],
    mirror: o.mirror,
    once: o.once,
    ...more,
  })
  if (form === 'Linear') {
    const along = o.p2.map((end, axis) => end - o.p1[axis])
    return waveOf(
      wave(Math.hypot(...along)),
      n.dot(fromCentre(o.p1), n.normalize(n.vector(...along))),
      build,
    )
  }
  if (form === 'Radial') return waveOf(wave(o.r), n.length(fromCentre(o.center)), build)
  const turned = n.at(n.rotate(n.position(), { angle: -o.angle * DEGREES }), fromCentre(o.center))
  if (form === 'Conic') return conic(wave(1, { mirror: true, once: false }), turned, build)
  return waveOf(wave(o.rx), n.length(n.multiply(turned, n.vector(1, o.rx / o.ry))), build)
}

/** Grey from 0 to 1, or a colour. */
function realised(o, build) {
  const [, form, storage] = /^(\w+?)(Gray16|RGBA|RGBA64)$/.exec(o.type) ?? []
  if (!form) throw new Error(`There is no recipe for ${o.type}.`)
  const field =
    form === 'Texture'
      ? n.affine(o.src, { matrix: [o.dx, 0, o.ox, 0, o.dy, o.oy] })
      : gradientOf(form, o, build)
  const isGrey = storage === 'Gray16'
  const pixel = isGrey
    ? unit(field)
    : form === 'Texture'
      ? field
      : n.blendColors(colorOf(o.start), colorOf(o.end), field, { space: 'premultiplied' })
  return n.choose(
    n.rectangles(0, { rectangles: [[-0.5, -0.5, o.width - 0.5, o.height - 0.5, 1]] }),
    0,
    pixel,
  )
}

export function builder(defs) {
  function build(tree) {
    if (typeof tree === 'string') return build(defs[tree])
    const sources = Object.entries(tree).filter(([key]) => /^(src[\dXY]?|octSrc)$/.test(key))
    const node = {
      ...tree,
      ...Object.fromEntries(sources.map(([key, source]) => [key, build(source)])),
      srcs: tree.srcs?.map(build),
    }
    return (RECIPES[tree.type] ?? RECIPES[tree.type.replace(/[VC]F$/, '')] ?? realised)(node, build)
  }
  return build
}
