/** What is recorded of a release, besides its presets and its nodes' examples. Add to these lists; change nothing. */

export const fileOf = (node, more) => ({ format: 1, ...more, nodes: { node }, output: 'node' })

const heightsOf = (pixels) => ({ type: 'heightmap', pixels, bounds: [0, 0, 4, 4] })
const DETAIL = { type: 'fbm', source: { type: 'simplex' }, frequency: 2 }
const PARAMS = { params: { seed: { value: 2 }, gain: { value: 0.75, min: 0, max: 2 } } }
const PIXELS = { width: 3, height: 2, data: [0, 0.5, 0.25, 1, -2, 0.125] }

const erosionOf = (settings) => ({ type: 'erosion', source: DETAIL, resolution: 64, ...settings })
const perlinAt = (frequency) => fileOf({ type: 'perlin', frequency }, PARAMS)

const GROUPS = {
  inner: {
    inputs: { amount: { default: 0.5 }, shift: { type: 'vec2', default: [1, 2] } },
    nodes: {
      noise: { type: 'perlin', frequency: 3 },
      scaled: { type: 'multiply', a: 'noise', b: 'amount' },
      along: { type: 'dot', a: 'shift', b: { type: 'vector', x: 'noise', y: 1 } },
    },
    outputs: { scaled: 'scaled', along: 'along' },
  },
  outer: {
    inputs: { amount: {} },
    nodes: {
      first: { type: 'inner', amount: 'amount' },
      second: { type: 'inner', shift: { type: 'vector', x: 'first', y: 3 }, output: 'along' },
      third: { type: 'inner', output: 'along' },
      sum: { type: 'add', a: 'second', b: 'third' },
    },
    outputs: { sum: 'sum' },
  },
  doubled: {
    inputs: { amount: {} },
    nodes: { twice: { type: 'multiply', a: 'amount', b: 2 } },
    outputs: { twice: 'twice' },
  },
}

const GROUPED = fileOf({ type: 'outer', amount: 'gain' }, { ...PARAMS, types: GROUPS })

const FORMULA = {
  format: 1,
  ...PARAMS,
  nodes: {
    hills: { type: 'perlin', seed: 'seed' },
    node: { type: 'formula', text: 'hills * gain + 0.1 * sin(x + t)' },
  },
  output: 'node',
}

/** Graph files that use what no node's example does. */
export const GRAPHS = {
  'nested groups': GROUPED,
  'a formula of nodes and params': FORMULA,
  'a formula of a param alone': perlinAt({ type: 'formula', text: 'seed * 2' }),
  'a group of a param alone': {
    ...perlinAt({ type: 'doubled', amount: 'seed' }),
    types: GROUPS,
  },
  ...Object.fromEntries(
    ['add', 'subtract', 'multiply', 'divide', 'mod', 'min', 'max'].map((type) => [
      `${type} of a param`,
      perlinAt({ type, a: 'seed', b: 4 }),
    ]),
  ),
  ...Object.fromEntries(
    ['floor', 'abs'].map((type) => [`${type} of a param`, perlinAt({ type, source: 'seed' })]),
  ),
  'a param at the default of its option': fileOf(
    { type: 'perlin', frequency: 'pitch' },
    { params: { pitch: { value: 1 } } },
  ),
  'an inclusive heightmap': fileOf(heightsOf({ ...PIXELS, inclusive: true })),
  'a heightmap in metres': fileOf(heightsOf({ ...PIXELS, place: { metres: [30, 20] } })),
  ...Object.fromEntries(
    ['height', 'flow', 'wear', 'deposit', 'water'].map((output) => [
      `the ${output} of an erosion`,
      fileOf(erosionOf({ output })),
    ]),
  ),
  'an erosion with every setting': fileOf(
    erosionOf({
      bounds: [-1, -1, 4, 3],
      strength: 'gain',
      deposition: 2,
      detail: 2,
      seaLevel: -0.2,
      seed: 'seed',
      hardness: { type: 'smoothstep', source: { type: 'perlin' } },
      rain: 3,
      mask: { type: 'smoothstep', source: { type: 'value' }, lower: -1, upper: 0 },
    }),
    PARAMS,
  ),
  'an eroded heightmap': fileOf(erosionOf({ source: heightsOf(PIXELS) })),
}

/** A world's name, and the options of `toShader`. */
export const SNIPPETS = [
  ['island', { uniforms: true }],
  ['island', { uniforms: true, fade: true, target: 'wgsl' }],
  ['clouds', { uniforms: true, fade: true, target: 'unity', name: 'sky' }],
  ['clouds', { precise: true }],
  ['mountains', { uniforms: true, fade: true, target: 'regl' }],
  ['hills', { target: 'three' }],
  ['hills', { target: 'wgsl', uniforms: true }],
  ['fern', { target: 'glsl100' }],
  ['image 1', { target: 'glsl100' }],
  ['polygon 2', { target: 'glsl100' }],
  ['libnoiseGradient 1', { target: 'glsl100' }],
  ['simplexNoise 1', { target: 'glsl100' }],
  ['clouds', { target: 'godot' }],
  ['clouds', { target: 'hlsl', uniforms: true, dimensions: 3 }],
  ['clouds', { target: 'unreal', uniforms: true }],
  ['clouds', { target: 'glslify', uniforms: true }],
  ['clouds', { target: 'shadertoy' }],
  ['clouds', { target: 'wgsl', precise: true }],
  ['clouds', { uniforms: true, binding: 'arguments' }],
  ['image 1', { target: 'wgsl', binding: [2, 3] }],
  ['the height of an erosion', {}],
]

const SMALL = '--zoom 0-1 --tile-size 32 --engine cpu'
const TINY = '--zoom 0-1 --tile-size 16 --engine cpu'

/** `changedBy` names the releases whose tiles held wrong values, with the reason that is given for refusing them. */
export const TILE_SETS = [
  { name: 'island', graph: 'island', flags: `${SMALL} --set seed=3` },
  {
    name: 'image',
    graph: fileOf({ type: 'add', a: heightsOf('coarse.png'), b: DETAIL }),
    flags: `${SMALL} --encoding terrain-rgb --scale 900`,
  },
  {
    name: 'grouped',
    graph: fileOf(
      { type: 'fbm', source: { type: 'fine' }, frequency: 0.25 },
      {
        types: { fine: { nodes: { it: { type: 'simplex', frequency: 4 } }, outputs: { a: 'it' } } },
      },
    ),
    flags: SMALL,
    changedBy: { '66b04d0': /faded octaves/ },
  },
  {
    name: 'inclusive',
    graph: fileOf(heightsOf('vertices.png')),
    flags: SMALL,
    changedBy: { '66b04d0': /image/ },
  },
  { name: 'formula', graph: FORMULA, flags: `${TINY} --set gain=1.5 --time 2 --inclusive` },
  {
    name: 'eroded',
    graph: fileOf(erosionOf({})),
    flags: `${TINY} --encoding terrarium --scale 500`,
  },
]

/** A document for the studio, with one of each thing that it keeps. */
export const STUDIO_DOCUMENT = {
  format: 1,
  types: GROUPS,
  ...PARAMS,
  nodes: {
    picture: heightsOf('coarse.png'),
    group: { type: 'outer', amount: 'gain' },
    hills: { type: 'perlin', seed: 'seed' },
    worn: erosionOf({ source: 'hills' }),
    world: { type: 'formula', text: 'worn + 0.1 * group + picture' },
    paint: {
      type: 'colorRamp',
      source: 'world',
      stops: [
        [0, '#246'],
        [1, 'white'],
      ],
    },
    spare: { type: 'cellular' },
  },
  output: 'world',
  outputs: { height: 'world', color: 'paint' },
  bounds: [0, 0, 4, 4],
  editor: {
    name: 'fjörd',
    scale: 750,
    seaLevel: 0.1,
    exaggeration: 1.5,
    palette: 'canyon',
    view: 'Map',
    clipped: true,
  },
}
