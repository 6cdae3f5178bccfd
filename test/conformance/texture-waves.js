/** The slopes, waves and warps of jphsd/texture, from the public nodes. */
import * as n from 'noiseloom'

export const [x, y] = ['x', 'y'].map((axis) => n.component(n.position(), { axis }))
export const sum = (terms) => terms.reduce((a, b) => n.add(a, b), 0)
export const signed = (unit) => n.scaleBias(unit, { scale: 2, bias: -1 })
export const below = (value, edge, yes, no) => n.choose(n.step(value, { edge }), yes, no)
export const fromCentre = ([cx, cy]) => n.subtract(n.position(), n.vector(cx, cy))

export function pick(index, fields) {
  const first = n.choose(index, ...fields.slice(0, 8))
  return fields.length > 8
    ? below(index, 8, first, pick(n.subtract(index, 8), fields.slice(8)))
    : first
}

const CURVES = {
  NLLinear: 'linear',
  NLSquare: 'square',
  NLCube: 'cube',
  NLP3: 'cubic',
  NLP5: 'quintic',
  NLSin: 'sine',
  NLSin1: 'sineOut',
  NLSin2: 'sineIn',
  NLCircle1: 'circleIn',
  NLCircle2: 'circleOut',
  NLCatenary: 'catenary',
  NLExponential: 'exponential',
  NLLogarithmic: 'logarithmic',
  NLGauss: 'gauss',
  NLLogistic: 'logistic',
}

export const slopeOf = ({ type = 'NLLinear', k, mid } = {}, t) =>
  n.ease(t, { curve: CURVES[type] ?? type, steepness: k, middle: mid })

const total = (numbers) => numbers.reduce((a, b) => a + b, 0)

/** `shape` is given each segment's fraction, its number and the cycle. */
function segments(v, lengths, shape) {
  const cycle = n.floor(n.divide(v, total(lengths)))
  const along = n.mod(v, total(lengths))
  const starts = lengths.map((_, place) => total(lengths.slice(0, place)))
  const fraction = (place) =>
    n.clamp(n.divide(n.subtract(along, starts[place]), lengths[place]), { lower: 0 })
  const values = lengths.map((_, place) => shape(fraction(place), place, cycle))
  // A joint belongs to the earlier segment.
  return [
    values.reduce((earlier, value, place) =>
      below(n.invert(along), -starts[place], value, earlier),
    ),
    cycle,
  ]
}

function mirrored(v, { lambdas, mirror, once }, shape, isCutBelow) {
  const [value, cycle] = segments(v, lambdas, (t, place, k) => {
    const isOdd = n.mod(n.scaleBias(k, { scale: lambdas.length, bias: place + 0.5 }), 2)
    return shape(mirror ? below(isOdd, 1, t, n.subtract(1, t)) : t, place)
  })
  if (!once) return value
  const ended = below(n.abs(n.add(cycle, 0.5)), mirror ? 2 : 1, value, mirror ? -1 : 1)
  return isCutBelow ? below(v, 0, -1, ended) : ended
}

const cycled = (list, count) =>
  Array.from({ length: count }, (_, place) => list[place % list.length])
const four = (list) => cycled([2, 4].includes(list.length) ? list : [list[0]], 4)
const onlyOnce = ([value, cycle], once, otherwise) =>
  once ? n.select(otherwise, value, cycle, { lower: -0.5, upper: 0.5 }) : value

function pattern(numbers, t) {
  if (numbers.length < 2) return n.clamp(numbers[0] ?? 0)
  const points = numbers.map((value, place) => [
    place / (numbers.length - 1),
    Math.max(-1, Math.min(1, value)),
  ])
  return n.clamp(n.curve(t, { points, interpolation: 'cardinal' }))
}

export function waveOf(wave, v, build) {
  const { type, lambdas, slopes, once } = wave
  const eased = (list, place, t) => slopeOf(list[place], place % 2 ? n.subtract(1, t) : t)
  switch (type) {
    case 'NLWave':
      return mirrored(
        v,
        wave,
        (t, place) => signed(slopeOf(slopes[place % slopes.length], t)),
        true,
      )
    case 'PatternWave':
      return mirrored(
        v,
        wave,
        (t, place) => pattern(wave.patterns[place % wave.patterns.length], t),
        false,
      )
    case 'DCWave':
      return onlyOnce(
        segments(v, cycled(lambdas, 2), (t, place) => signed(eased(cycled(slopes, 2), place, t))),
        once,
        -1,
      )
    case 'ACWave':
      return onlyOnce(
        segments(v, four(lambdas), (t, place) =>
          n.multiply(eased(four(slopes), place, t), place < 2 ? 1 : -1),
        ),
        once,
        0,
      )
    case 'InvertWave':
      return n.invert(waveOf(wave.wave, v, build))
    default:
      return n.at(build(wave), n.vector(v, 0))
  }
}

export function periodOf({ type, lambdas, mirror, wave }) {
  if (type === 'InvertWave') return periodOf(wave)
  if (type === 'NLWave') return total(lambdas) * (mirror ? 2 : 1)
  return lambdas
    ? total({ DCWave: cycled(lambdas, 2), ACWave: four(lambdas) }[type] ?? lambdas)
    : Number.MAX_VALUE
}

export const DEGREES = 180 / Math.PI

export function warped(source, { type, center = [0, 0], ...o }) {
  const [cx, cy] = center
  /** `transform` works on a source and a point that are both centred. */
  const about = (transform) =>
    n.translate(transform(n.translate(source, { x: cx, y: cy })), { x: -cx, y: -cy })
  const r = n.length(n.position())
  const ripple = (z) =>
    n.multiply(n.wave(n.add(z, o.offset), { period: o.lambda, phase: 0.25 }), o.amp)
  const turned = (radians) =>
    about((centred) => n.rotate(centred, { angle: n.multiply(radians, DEGREES) }))
  const atRadius = (radius) =>
    about((centred) => n.at(centred, n.multiply(n.normalize(n.position()), radius)))
  const within = () => n.min(n.divide(r, o.radius), 1)
  const WARPS = {
    RadialWF: () =>
      about((centred) =>
        n.at(
          centred,
          n.multiply(
            n.vector(n.multiply(n.angle(n.position()), o.cscale / DEGREES), 1),
            n.multiply(r, o.rscale),
          ),
        ),
      ),
    SwirlWF: () => turned(n.multiply(r, o.scale / (2 * Math.PI))),
    DrainWF: () => turned(n.multiply(n.subtract(1, within()), o.scale)),
    RadialNLWF: () =>
      atRadius(below(r, o.radius, n.multiply(slopeOf(o.slope, within()), o.radius), r)),
    PinchXWF: () =>
      about((centred) =>
        n.scale(centred, {
          x: n.divide(1, n.add(n.power(n.abs(n.multiply(y, o.scale)), o.alpha), o.init)),
        }),
      ),
    RippleXWF: () => n.warp(source, ripple(y), 0),
    RadialRippleWF: () => atRadius(n.add(r, ripple(r))),
    RadialWiggleWF: () => turned(ripple(r)),
  }
  return WARPS[type]()
}
