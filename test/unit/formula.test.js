import * as n from 'noiseloom'
import { formula } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { FUNCTIONS } from '#src/nodes/arithmetic/formula/functions.ts'
import { slowTest } from '../support/scope.js'
import { chooser } from '../support/wild-graphs.js'

const [X, Y, Z, TIME] = [0.37, -1.6, 2.5, 4]
const valueAt = (field) => n.sampler(field, { time: TIME })(X, Y, Z)
const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 12))
const fileOf = (nodes, more) => ({ format: 1, nodes, output: Object.keys(nodes).at(-1), ...more })
const hills = n.perlin({ name: 'hills' })

const MEANINGS = {
  '1 / 4': 0.25,
  '2 + 3 * 4 - 6 / 2 / 3': 13,
  '-2 - -3 * +.5e1 + 1.f': 14,
  '1 < 2 == 3 >= 3': 1,
  '!0 + !5 + (1 != 1) + (2 <= 1) + (2 > 1)': 2,
  '0 && 1 || -3': 1,
  '1 || 0 && 0': 1,
  '0 ? 1 : 0 ? 2 : 3': 3,
  'x < 0 ? 7 : p.zy /* a comment */ // another': [Z, Y],
  'vec4(p.yx, t, z).abgr * pi': [Z, TIME, X, Y].map((part) => part * Math.PI),
  'vec3(2) + vec3(vec4(1, 2, 3, 4)) + float(position)': [3 + X, 4 + X, 5 + X],
  'mod(y, 1.5) + fract(y)': 1.4 + 0.4,
  'vec4(floor(y), ceil(y), round(y), trunc(y)) + sign(y) * abs(y)': [-2, -1, -2, -1].map(
    (v) => v + Y,
  ),
  'vec4(min(p.xy, 0), max(x, y), clamp(z, y, x))': [0, Y, X, X],
  'vec4(mix(y, z, x), step(x, y), smoothstep(0, 1, x), smoothstep(1, 0, x))': [
    Y + 4.1 * X,
    0,
    X * X * (3 - 2 * X),
    1 - X * X * (3 - 2 * X),
  ],
  'vec4(pow(y, 3), pow(z, x), inversesqrt(z), exp2(y))': [Y ** 3, Z ** X, Z ** -0.5, 2 ** Y],
  'vec4(atan(x, y), atan(y), radians(90), degrees(pi))': [
    Math.atan2(X, Y),
    Math.atan(Y),
    Math.PI / 2,
    180,
  ],
  'vec3(length(p), distance(x, y), dot(p, p))': [Math.hypot(X, Y, Z), X - Y, X * X + Y * Y + Z * Z],
  'cross(p, vec3(1, 2, 3))': [3 * Y - 2 * Z, Z - 3 * X, 2 * X - Y],
  'reflect(normalize(vec2(3, -4)), vec2(0, 1))': [0.6, 0.8],
  'vec4(refract(vec2(0.6, -0.8), vec2(0, 1), 0.5), refract(vec2(0.6, -0.8), vec2(0, 1), 2))': [
    0.3,
    -Math.sqrt(0.91),
    0,
    0,
  ],
  ...Object.fromEntries(
    'sqrt exp log log2 sin cos tan asin acos sinh cosh tanh asinh atanh'
      .split(' ')
      .map((name) => [`${name}(x)`, Math[name](X)]),
  ),
  'vec3(asin(-x), acos(-x), acosh(z))': [Math.asin(-X), Math.acos(-X), Math.acosh(Z)],
}

test.for(Object.entries(MEANINGS))('%s', ([text, value]) =>
  expect(valueAt(formula(text))).toEqual(near(value)),
)

test('every function has a case', () => {
  const words = Object.keys(MEANINGS).join(' ').split(/\W/)
  expect([...FUNCTIONS.keys()].filter((name) => !words.includes(name))).toEqual([])
})

test('it lowers as the nodes would, with their range, slopes and code', () => {
  const [peaks, mask] = [n.simplex({ name: 'peaks' }), n.param('mask', 0.25)]
  const written = formula`${hills} * ${0.3} + max(${peaks}, ${mask})`
  const built = n.add(n.multiply(hills, 0.3), n.max(peaks, mask))
  expect(n.toShader(written).code).toBe(n.toShader(built).code)
  expect(n.range(written)).toEqual(n.range(built))
  expect(valueAt(n.gradient(formula`sin(x * y)`))).toEqual(
    [Y, X, 0].map((part) => expect.closeTo(part * Math.cos(X * Y), 8)),
  )
  expect(n.range(formula`exp(sin(x))`)).toEqual(near([1 / Math.E, Math.E]))
})

test('its kind follows its size, and four parts of a colour are one', () => {
  const color = n.rgba(1, 0.5, 0)
  const fields = [
    formula`${color}.r`,
    formula`${color}.rgb`,
    formula`vec4(${color}.bgr, 1)`,
    formula`vec4(1)`,
    formula`p`,
  ]
  expect(fields.map(({ kind }) => kind)).toEqual(['scalar', 'vector', 'color', 'vector', 'vector'])
})

test('those who look for the point or the time find them', () => {
  expect(() => n.erosion(formula`${hills} + t`)).toThrow(/cannot move with time/)
  expect(() => n.sampler(n.tileable(formula`x`, 4))).toThrow(/cannot be tiled/)
  expect(n.sampler(n.tileable(formula`${hills} * 2`, 4))(4.3, 0.2)).toBeCloseTo(
    n.sampler(n.tileable(formula`${hills} * 2`, 4))(0.3, 0.2),
    12,
  )
})

describe('in a file', () => {
  test('a name before a bracket is a function, and any other a node or a param first', () => {
    const nodes = {
      sin: { type: 'constant', value: 3 },
      'a b': { type: 'constant', value: 5 },
      y: { type: 'formula', text: "sin(sin) + x * x() + 'a b' + y" },
    }
    expect(valueAt(n.fromJSON(fileOf(nodes, { params: { x: 10 } })))).toBeCloseTo(
      Math.sin(3) + 10 * X + 5 + Y,
      12,
    )
  })

  test('it is saved under the names that its inputs get, and its words are kept from being hidden', () => {
    const twins = [
      n.simplex({ name: 'hills' }),
      n.param('x', 2),
      n.time(),
      n.value({ name: "it's" }),
    ]
    const field = n.add(
      formula`${hills}-${twins[0]}*x+${twins[1]}+time/${twins[3]}*${-2}`,
      twins[2],
    )
    const json = n.toJSON(field)
    expect(json.nodes.formula.text).toBe("hills-hills2*x()+x+time()/'it''s'*(-2)")
    expect(valueAt(n.fromJSON(JSON.stringify(json)))).toBe(valueAt(field))
  })

  test("it works inside a group, and reads a group's outputs", () => {
    const types = {
      pair: {
        inputs: { a: {} },
        nodes: {
          twice: { type: 'formula', text: 'a * 2' },
          both: { type: 'formula', text: 'vec2(a, twice)' },
        },
        outputs: { both: 'both', twice: 'twice' },
      },
    }
    const field = n.fromJSON(
      fileOf(
        { g: { type: 'pair', a: 3 }, sum: { type: 'formula', text: 'g.twice + g.x' } },
        { types },
      ),
    )
    expect([valueAt(field), valueAt(n.fromJSON(n.toJSON(field)))]).toEqual([9, 9])
  })

  test('the editor follows its links', () => {
    const editor = n.editGraph(
      fileOf({
        a: { type: 'perlin' },
        b: { type: 'abs', source: 'a' },
        f: { type: 'formula', text: 'b + max(b, 2)' },
      }),
    )
    expect(editor.dependencies('f')).toEqual(['a', 'b'])
    expect(() => editor.set('a', 'frequency', 'f')).toThrow(/cycle/)
    editor.remove('b')
    expect(editor.toJSON().nodes.f.text).toBe('(0) + max((0), 2)')
  })
})

test.for([
  ['1 + ', 4, /expected a value, and found the end/],
  ['(1 + 2', 7, /an operator or "\)"/],
  ['2 x', 3, /expected an operator/],
  ['x ^ 2', 3, /pow\(a, b\)/],
  ['x % 2', 3, /mod\(a, b\)/],
  ['0,5', 2, /takes a point/],
  ['1 + smothstep(0, 1, x)', 5, /Did you mean "smoothstep"/],
  ['lerp(0, 1, x)', 1, /Did you mean "mix"/],
  ['constructor(1)', 1, /no function/],
  ['__proto__', 1, /no node or param/],
  ['mix(1, 2)', 1, /Write mix\(a, b, t\)/],
  ['sin + 1', 1, /Write sin\(x\)/],
  ['vec2(1) + vec3(1)', 9, /cannot join a vec2 and a vec3/],
  ['vec3(1, 2)', 1, /takes 3 components, not 2/],
  ['vec2(1).z', 9, /no component "z"/],
  ['p.xg', 3, /no component/],
  ['p < 1', 3, /takes numbers/],
  ['1e39', 1, /too large/],
  [`${'('.repeat(65)}1${')'.repeat(65)}`, 66, /64 levels/],
  [`${'-'.repeat(5000)}1`, 66, /64 levels/],
  [`1${'+1'.repeat(500)}`, 1000, /1000 terms/],
  [' '.repeat(50_001), 50_001, /50000 characters/],
])('the mistake %#', ([text, place, message]) => {
  expect(() => formula(text)).toThrow(`at character ${place}, `)
  expect(() => formula(text)).toThrow(message)
})

test("a plane's point has a z of 0 where one is needed", () => {
  expect(n.sampler(formula`vec4(p + vec3(1), 0) + vec4(p, 5)`)(2, 3)).toEqual([5, 7, 1, 5])
  expect(() => valueAt(formula`vec3(p, 1)`)).toThrow(/character 1, vec3 is full/)
})

test('its text never becomes code', () => {
  expect(() => formula`${'x'} + 1`).toThrow(/value 1 must be a number or a field/)
  const name = '*/ } evil(); //'
  const field = formula(`sin('${name}') /* evil(); */`, { [name]: hills })
  expect(n.toShader(field).code).not.toContain('evil')
})

slowTest('no text gives anything but a value in range, or an error that points', () => {
  const { random, pick } = chooser(19)
  const junk = [...'()(),,?:.+-*/<>=!&|^\'"\\;\n\0é😀', '/*', 'e', '1e', 'xy', 'vec3(']
  const leaves = ['x', 'y', 'p', 't', 'a', 'c', '0', '1', '2.5', 'c.rg']
  function term(depth) {
    const inner = () => term(depth - 1)
    const [name, { params }] = pick([...FUNCTIONS])
    const forms = [
      () => `${inner()} ${pick(['+', '-', '*', '/', '<', '==', '&&'])} ${inner()}`,
      () => `${name}(${params.split(',').map(inner)})`,
      () => `(${inner()} ? ${inner()} : -${inner()})`,
      () => `vec2(${inner()}).y`,
    ]
    return depth && random() < 0.8 ? pick(forms)() : pick(leaves)
  }
  const counts = { read: 0, refused: 0 }
  for (let turn = 0; turn < 4000; turn++) {
    const letters = [...term(3)]
    while (random() < 0.4) letters.splice(random() * letters.length, +(random() < 0.5), pick(junk))
    const text = letters.join('')
    let field
    try {
      field = formula(text, { a: hills, c: n.rgba(1, hills, 0) })
      n.sampler(field)
    } catch (error) {
      expect(`${error.name} ${error.message}`, text).toMatch(
        /^InputError formula: at character \d+, .*\n.*\n +\^$/,
      )
      counts.refused++
      continue
    }
    counts.read++
    const [[low, high], value] = [n.range(field), n.sampler(field)(X, Y)]
    expect(n.sampler(n.fromJSON(n.toJSON(field)))(X, Y), text).toEqual(value)
    expect(
      [value]
        .flat()
        .filter((part) => Number.isFinite(part) && (part < low - 1e-9 || part > high + 1e-9)),
      text,
    ).toEqual([])
  }
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(1000)
})
