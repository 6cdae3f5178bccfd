/** The node functions' types in release 0.1.0. Add to them; change nothing. */
import type { Field } from 'noiseloom'
import * as main from 'noiseloom'
import * as compat from 'noiseloom/compat'
import type { Lost, None } from './keys.mjs'
import type { Face, FieldKind, Pixels, Scalar, Scalars, Seed64, Stops } from './types.mjs'

/** One signature for each number of inputs that may be given. */
type Node<
  Inputs,
  Options = unknown,
  Kind extends FieldKind = 'scalar',
  Given extends unknown[] = [],
> = Inputs extends [infer Next, ...infer Rest]
  ? Node<Rest, Options, Kind, [...Given, Next]>
  : ((...args: [...Given, options?: Options & { name?: string }]) => Field<Kind>) &
      (Inputs extends []
        ? unknown
        : Inputs extends [(infer Next)?, ...infer Rest]
          ? Node<Rest, Options, Kind, [...Given, Next]>
          : never)

/** An input of any kind, which the result then has too. */
type Any = 'any'
type As<Inputs, Value> = {
  [Place in keyof Inputs]: Any extends Inputs[Place] ? Value : Inputs[Place]
}
type Generic<Inputs, Options = unknown> = Node<As<Inputs, Scalar>, Options> &
  Node<As<Inputs, Scalar | Field<'vector'>>, Options, 'vector'> &
  Node<As<Inputs, Scalar | Field<'color'>>, Options, 'color'>

type Vector = Field<'vector' | 'color'>
type Numbers<Names extends string> = { [Name in Names]?: number }
type List = readonly number[]
type Rows = readonly List[]
type Points = readonly (readonly [number, number])[]
type Space = 'rgb' | 'premultiplied' | 'hsl'
type Axis = 'x' | 'y' | 'z'
type Method = 'exact' | 'central' | 'forward'
type Quality = 'linear' | 'cubic' | 'quintic'
type Overlap = 'first' | 'greatest'
type Metric = 'euclidean' | 'squared' | 'manhattan' | 'chebyshev'
type Octaves = Scalars<'octaves' | 'frequency' | 'lacunarity' | 'persistence'> &
  Numbers<'seedStep'> & { normalize?: boolean; reseed?: boolean; shift?: boolean }
type Image = {
  pixels?: Pixels
  bounds?: List | null
  interpolation?: 'nearest' | Quality | 'catmullRom'
  edges?: 'clamp' | 'repeat' | 'mirror'
}
type Superformula = Scalars<'m' | 'n1' | 'n2' | 'n3' | 'a' | 'b'> & { radians?: boolean }
type Table = Scalars<'frequency'> & { dimensions?: number | null }

type Main = {
  abs: Generic<[Any]>
  add: Generic<[Any, Any]>
  affine: Generic<[Any], { matrix?: List }>
  angle: Node<[Vector]>
  animate: Generic<[Any], Scalars<'speed'> & { loop?: Scalar | null }>
  at: Generic<[Any, Vector]>
  billow: Node<[Scalar, Vector?], Octaves>
  blend: Generic<[Any, Any, Scalar], Scalars<'lower' | 'upper'>>
  blendColors: Node<
    [Field<'color'>, Field<'color'>, Scalar],
    { space?: Space | 'hslShorter' },
    'color'
  >
  blocks: Node<
    [],
    Scalars<'width' | 'height' | 'seed' | 'frequency'> & Numbers<'count'> & { overlap?: Overlap }
  >
  cellular: Generic<
    [Any?],
    Scalars<'order' | 'jitter' | 'seed' | 'frequency'> & {
      output?: 'nearest' | 'second' | 'difference' | 'border' | 'value'
      metric?: 'euclidean' | 'manhattan' | 'chebyshev' | 'minkowski'
    }
  >
  checkerboard: Node<[], Scalars<'frequency'> & { shape?: 'square' | 'triangle' | 'hexagon' }>
  choose: Generic<[Scalar, Any, Any?, Any?, Any?, Any?, Any?, Any?, Any?]>
  clamp: Generic<[Any], Scalars<'lower' | 'upper'>>
  colorRamp: Node<[Scalar], { stops?: Stops; space?: Space | 'hslShorter' }, 'color'>
  component: Node<[Vector], { axis?: Axis | 'w' }>
  constant: Node<[Scalar]>
  convolve: Generic<
    [Any],
    Scalars<'spacing'> & {
      kernel?: readonly (readonly [number, number, number])[]
      normalize?: boolean
    }
  >
  curve: Generic<
    [Any],
    Numbers<'tension'> & { points?: Points; interpolation?: 'monotone' | 'linear' | 'cardinal' }
  >
  cylinders: Node<[], Scalars<'frequency'> & { axis?: Axis }>
  diamondSquare: Node<[], Numbers<'seed' | 'roughness' | 'levels' | 'period'>>
  displace: Generic<[Any, Vector], Scalars<'amount'>>
  divide: Generic<[Any, Any]>
  dot: Node<[Vector, Vector]>
  ease: Generic<
    [Any],
    Scalars<'steepness' | 'middle'> & {
      curve?:
        | 'linear'
        | 'square'
        | 'cube'
        | 'cubic'
        | 'quintic'
        | 'sine'
        | 'sineIn'
        | 'sineOut'
        | 'circleIn'
        | 'circleOut'
        | 'catenary'
        | 'exponential'
        | 'logarithmic'
        | 'gauss'
        | 'logistic'
    }
  >
  eroded: Node<[Scalar, Vector?], Octaves & Scalars<'damping'>>
  exponent: Generic<[Any], Scalars<'exponent'>>
  fbm: Generic<[Any, Vector?], Octaves>
  floor: Generic<[Any], Scalars<'step'>>
  glslNoise: Node<
    [],
    Scalars<'frequency' | 'period'> & { variant?: 'classic' | 'simplex' | 'periodic' }
  >
  gradient: Node<[Scalar], Scalars<'spacing'> & { method?: Method; withValue?: boolean }, 'vector'>
  heightmap: Node<[], Image>
  hillshade: Node<
    [Scalar],
    Scalars<'azimuth' | 'elevation' | 'height' | 'spacing'> & { method?: Method }
  >
  hybrid: Node<[Scalar, Vector?], Octaves & Scalars<'gain'>>
  ifs: Node<
    [],
    Scalars<'width' | 'height' | 'detail'> & Numbers<'depth' | 'steps'> & { maps?: Rows }
  >
  image: Node<[], Image, 'color'>
  invert: Generic<[Any]>
  length: Node<[Vector]>
  max: Generic<[Any, Any], Scalars<'smoothness'>>
  metaballs: Node<[], { balls?: Rows; metric?: Metric }>
  min: Generic<[Any, Any], Scalars<'smoothness'>>
  mod: Generic<[Any, Any]>
  morph: Generic<[Any], Scalars<'spacing'> & { operation?: 'dilate' | 'erode'; offsets?: Points }>
  multiply: Generic<[Any, Any]>
  nearest: Node<
    [],
    Numbers<'rank'> & { points?: Points; metric?: Metric; output?: 'distance' | 'index' }
  >
  normal: Node<[Scalar], Scalars<'height' | 'spacing'> & { method?: Method }, 'vector'>
  normalize: Node<[Vector], unknown, 'vector'>
  openSimplex: Node<[], Scalars<'seed' | 'frequency'>>
  perlin: Node<[], Scalars<'seed' | 'frequency'> & { quality?: Quality }>
  pingPong: Node<[Scalar, Vector?], Octaves & Scalars<'strength'>>
  pixelate: Generic<[Any], Scalars<'size'>>
  polygon: Node<[], { points?: Points; output?: 'inside' | 'distance' }>
  position: Node<[], unknown, 'vector'>
  power: Generic<[Any, Any]>
  project: Generic<[Any], Scalars<'radius'> & { surface?: 'sphere' | 'cylinder' | 'plane' | Face }>
  rectangles: Node<[Scalar], { rectangles?: Rows; overlap?: Overlap }>
  reflect: Generic<[Any], { line?: List }>
  regions: Node<[], Numbers<'count' | 'seed' | 'size'>>
  remap: Generic<[Any], Scalars<'fromLower' | 'fromUpper' | 'toLower' | 'toUpper'>>
  repeat: Generic<[Any], Numbers<'x' | 'y' | 'z'>>
  rgba: Node<[Scalar, Scalar, Scalar, Scalar?], unknown, 'color'>
  ridged: Node<[Scalar, Vector?], Octaves & Scalars<'gain'>>
  rotate: Generic<[Any], Scalars<'angle'> & { axis?: Axis }>
  scale: Generic<[Any], Scalars<'factor' | 'x' | 'y' | 'z'>>
  scaleBias: Generic<[Any], Scalars<'scale' | 'bias'>>
  select: Generic<[Any, Any, Scalar], Scalars<'lower' | 'upper' | 'falloff'>>
  simplex: Node<[], Scalars<'seed' | 'frequency'>>
  smoothstep: Generic<[Any], Scalars<'lower' | 'upper'>>
  spheres: Node<[], Scalars<'frequency'>>
  step: Generic<[Any], Scalars<'edge'>>
  subtract: Generic<[Any, Any]>
  superformula: Node<[Scalar], Superformula>
  supershape: Node<[Scalar, Scalar?], Superformula, 'vector'>
  terrace: Generic<[Any], { levels?: List; invert?: boolean }>
  tileable: Generic<[Any, Scalar | Field<FieldKind>], { method?: 'exact' | 'crossFade' }>
  time: Node<[]>
  toColor: Node<[Vector], { space?: Space }, 'color'>
  toVector: Node<[Field<'color'>], { space?: Space }, 'vector'>
  translate: Generic<[Any], Scalars<'x' | 'y' | 'z'>>
  turbulence: Generic<
    [Any, Scalar?],
    Scalars<'amount' | 'seed' | 'octaves' | 'frequency' | 'lacunarity' | 'persistence'> & {
      progressive?: boolean
    }
  >
  value: Node<[], Scalars<'seed' | 'frequency'> & { quality?: Quality }>
  vector: Node<[Scalar, Scalar, Scalar?, Scalar?], unknown, 'vector'>
  warp: Generic<[Any, Scalar, Scalar, Scalar?], Scalars<'amount'>>
  wave: Generic<
    [Any],
    Scalars<'period' | 'phase'> & { shape?: 'sine' | 'triangle' | 'saw' | 'square' }
  >
  white: Node<[], Scalars<'seed' | 'frequency'>>
}

type Compat = {
  libnoiseGradient: Node<[], Scalars<'seed' | 'frequency'> & { quality?: Quality }>
  libnoiseValue: Node<[], Scalars<'seed' | 'frequency'> & { quality?: Quality }>
  libnoiseVoronoi: Node<[], Scalars<'seed' | 'frequency' | 'displacement'> & { distance?: boolean }>
  modelerNoise: Node<
    [Vector],
    Scalars<'seed' | 'octaves' | 'lacunarity' | 'gain' | 'h' | 'offset'> & {
      fractal?: 'none' | 'fbm' | 'ridged' | 'hybrid'
    }
  >
  noisejsPerlin: Node<[], Table & Numbers<'seed'>>
  noisejsSimplex: Node<[], Table & Numbers<'seed'> & { variant?: 'noisejs' | 'decentraland' }>
  noiseyOpenSimplex: Node<[], Table & { seed?: Seed64; permutation?: ArrayLike<number> | null }>
  noiseyPerlin: Node<[], Table & { seed?: Seed64; permutation?: ArrayLike<number> | null }>
  noiseySelect: Node<[Scalar, Scalar, Scalar], Numbers<'lower' | 'upper' | 'falloff'>>
  simplexNoise: Node<[], Table & { permutation?: ArrayLike<number> | null }>
  synthSimplex: Node<[], Table & { seed?: Seed64 }>
}

main satisfies Main
compat satisfies Compat
export type LostFromMain = None<Lost<Main, typeof main>>
export type LostFromCompat = None<Lost<Compat, typeof compat>>
