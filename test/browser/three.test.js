import * as n from 'noiseloom'
import { applyTerrain, toTSL } from 'noiseloom/three'
import {
  Mesh,
  MeshStandardMaterial,
  PlaneGeometry,
  ShaderChunk,
  ShaderLib,
  ShaderMaterial,
} from 'three'
import { describe, expect, test } from 'vitest'
import { casesOn, EVERYWHERE, expectTrials, SNIPPET_SIZE } from '../support/cases.js'
import { WEBGPU_FLAGS } from '../support/page.js'
import { slowTest } from '../support/scope.js'
import { sharedPage } from '../support/tools.js'

const entry = new URL('three.page.js', import.meta.url)
const [usual, withWebGpu] = [sharedPage(entry), sharedPage(entry, 'swiftshader', WEBGPU_FLAGS)]

async function call(context, kind, ...args) {
  const page = await (kind === 'webgpu' ? withWebGpu : usual)(context)
  const result = await page.call(...args)
  expect(page.problems.splice(0)).toEqual([])
  return result
}

describe.each(['webgl', 'webgpu'])('toTSL on %s', (kind) => {
  test.for(casesOn(`tsl ${kind}`))('$name', ({ field }, context) =>
    expectTrials(field, [EVERYWHERE[2]], SNIPPET_SIZE, (job, trial) =>
      call(context, kind, 'sample', kind, n.toJSON(job.field), trial, SNIPPET_SIZE),
    ),
  )

  test('fields share their params and a clock, and a change compiles nothing', async (context) => {
    const seed = n.toSeed('any text')
    const { running, values, compiles } = await call(context, kind, 'share', kind, seed)
    expect(running[0]).not.toBe(running[1])
    expect([...values, compiles]).toEqual([
      expect.closeTo(3 * n.sampler(n.perlin({ seed }))(0.3, 0.6), 4),
      expect.closeTo(3 * n.sampler(n.animate(n.simplex()), { time: 1e6 + 0.25 })(0.3, 0.6, 0.2), 4),
      0,
    ])
  })
})

const hills = n.multiply(
  n.fbm(n.perlin(), { octaves: 3, persistence: 0.4 }),
  n.param('relief', 0.2),
)
const paint = n.colorRamp(hills, {
  stops: [
    [-0.2, 'navy'],
    [0.2, 'gold'],
  ],
})
const [SIZE, SCALE] = [64, 8]
const VIEW = { size: SIZE, span: 32, middle: [5, -3], scale: SCALE }

/** The field's point under each pixel. */
const pointsOf = ({ span, middle, origin = [0, 0] }) =>
  Array.from({ length: SIZE * SIZE }, (_, at) =>
    [at % SIZE, Math.floor(at / SIZE)].map(
      (place, axis) => origin[axis] + (middle[axis] + span * ((place + 0.5) / SIZE - 0.5)) / SCALE,
    ),
  )

const worstError = (pixels, view, wanted) =>
  Math.max(
    ...pointsOf(view).flatMap((point, at) =>
      wanted(point).map((value, channel) => Math.abs(value - pixels[4 * at + channel])),
    ),
  )

describe.each([
  { name: 'WebGLRenderer', kind: 'classic' },
  { name: "WebGPURenderer's WebGL", kind: 'webgl', isNode: true },
  { name: 'WebGPURenderer', kind: 'webgpu', isNode: true },
  { name: 'WebGPURenderer, with a classic material', kind: 'webgpu' },
])('applyTerrain in $name', (way) => {
  const draw = (context, view, field = hills, outputs) =>
    call(context, way.kind, 'terrain', way, n.toJSON(field, { outputs }), view)
  const params = { relief: 0.3 }
  const heightAt = (point) => [SCALE * n.sampler(hills, { params })(...point)]
  const STEP = SCALE * 0.6 * 2 ** -16

  test('has the heights of sampler, and a changed param compiles nothing', async (context) => {
    const view = { ...VIEW, shows: 'height', change: params }
    const { pixels, compiles, middle } = await draw(context, view)
    expect(worstError(pixels, view, heightAt)).toBeLessThan(STEP)
    expect([compiles, [middle]]).toEqual([0, heightAt([5 / SCALE, -3 / SCALE])])
  })

  slowTest('holds far out, by its origin or when precise', async (context) => {
    const errorWith = async (options) => {
      const view = { ...VIEW, shows: 'height', params, ...options }
      return worstError((await draw(context, view)).pixels, view, heightAt)
    }
    expect(await errorWith({ origin: [1e9, -3e8] })).toBeLessThan(STEP)
    expect(await errorWith({ middle: [65536, 32768], precise: true })).toBeLessThan(STEP)
    expect(await errorWith({ middle: [65536, 32768] })).toBeGreaterThan(STEP)
  })

  slowTest('is lit by its exact normals', async (context) => {
    const suns = [
      [0.6, 0.8, 0],
      [0, 1, 0],
      [0, 0.8, 0.6],
    ]
    const view = { ...VIEW, shows: 'lit', suns, params }
    const [height, tiny] = [n.sampler(hills, { params }), 1e-6]
    const lightAt = ([x, z]) => {
      const up = [
        height(x - tiny, z) - height(x + tiny, z),
        2 * tiny,
        height(x, z - tiny) - height(x, z + tiny),
      ]
      return suns.map(
        (sun) => sun.reduce((sum, part, axis) => sum + part * up[axis], 0) / Math.hypot(...up),
      )
    }
    expect(worstError((await draw(context, view)).pixels, view, lightAt)).toBeLessThan(1e-4)
  })

  slowTest("has its field's colour, in linear light", async (context) => {
    const view = { ...VIEW, shows: 'flat' }
    const linear = (value) => (value > 0.04045 ? ((value + 0.055) / 1.055) ** 2.4 : value / 12.92)
    const { pixels } = await draw(context, view, hills, { color: paint })
    expect(
      worstError(pixels, view, (point) =>
        n
          .sampler(paint)(...point)
          .map(linear),
      ),
    ).toBeLessThan(1e-4)
  })

  slowTest('casts the shadows that rays find', async (context) => {
    const view = {
      ...VIEW,
      shows: 'lit',
      suns: [[1, 0.25, 0]],
      hasShadows: true,
      change: { relief: 0.6 },
    }
    const { pixels } = await draw(context, view)
    const height = n.sampler(hills, { params: view.change })
    const [shaded, sunny] = [[], []]
    for (const [at, [x, z]] of pointsOf(view).entries()) {
      const steps = Array.from(
        { length: Math.floor((21 / SCALE - x) * 20) },
        (_, step) => (step + 2) / 20,
      )
      const cover = Math.max(...steps.map((far) => height(x + far, z) - height(x, z) - far / 4))
      // three.js casts from back faces, so light leaks for a texel or two at their feet.
      const facesSun = [x, x + 0.06].every(
        (near) => height(near + 0.03, z) < height(near - 0.03, z),
      )
      if (facesSun && Math.abs(cover) > 0.025)
        (cover > 0 ? shaded : sunny).push(pixels[4 * at] > 0.05)
    }
    const shareLit = (list) => list.filter(Boolean).length / list.length
    expect(Math.min(shaded.length, sunny.length)).toBeGreaterThan(200)
    expect(shareLit(shaded)).toBeLessThan(0.03)
    expect(shareLit(sunny)).toBeGreaterThan(0.97)
  })

  slowTest('keeps flat shading, and a normal map', async (context) => {
    const view = { ...VIEW, suns: [[0.6, 0.8, 0]], params }
    const [smooth, faceted, mapped] = [
      await draw(context, { ...view, shows: 'lit' }),
      await draw(context, { ...view, shows: 'faceted' }),
      await draw(context, { ...view, shows: 'mapped' }),
    ].map(({ pixels }) => pixels.filter((_, at) => at % 4 === 0))
    const gapsOf = (reds) => reds.map((red, at) => red - smooth[at])
    expect(Math.max(...gapsOf(faceted).map(Math.abs))).toSatisfy((gap) => gap > 0.005 && gap < 0.2)
    // The map leans towards the sun.
    expect(gapsOf(mapped).reduce((a, b) => a + b) / SIZE ** 2).toSatisfy(
      (gain) => gain > 0.08 && gain < 0.2,
    )
  })

  slowTest('fades what is finer than a pixel', async (context) => {
    const fine = n.multiply(n.fbm(n.perlin(), { octaves: 2, frequency: 20 }), 0.02)
    const spreadWith = async (fade) => {
      const { pixels } = await draw(
        context,
        { ...VIEW, shows: 'lit', suns: [[1, 1, 0]], fade },
        fine,
      )
      const reds = pixels.filter((_, at) => at % 4 === 0)
      return Math.max(...reds) - Math.min(...reds)
    }
    expect(await spreadWith(false)).toBeGreaterThan(0.2)
    expect(await spreadWith(true)).toBeLessThan(1e-4)
  })
})

test("WGSL that takes arguments runs in three.js's wgslFn", async (context) => {
  const field = n.multiply(n.animate(n.fbm(n.simplex())), n.param('gain', 1))
  const { code } = n.toShader(field, { target: 'wgsl', uniforms: true, binding: 'arguments' })
  expect(await call(context, 'webgpu', 'pasteWgsl', code)).toBeCloseTo(
    n.sampler(field, { time: 2, params: { gain: 3 } })(0.3, 0.6),
    4,
  )
})

slowTest('a snippet may have a name that a material declares', async (context) => {
  const whole = (code) => code.replace(/#include <(\w+)>/g, (_, chunk) => whole(ShaderChunk[chunk]))
  const declared = [
    ...whole(ShaderLib.physical.fragmentShader).matchAll(
      /(?:uniform|varying) (?:float|vec\d|sampler2D) (\w+)/g,
    ),
  ]
  const unguarded = declared
    .map(([, name]) => name)
    .filter((name) =>
      new RegExp(`^(?!#define)[^]*float ${name}\\(`).test(
        n.toShader(n.perlin(), { target: 'three', name }).code,
      ),
    )
  // Nobody would give a field these names.
  expect(
    unguarded.filter(
      (name) =>
        !/^(lightProbe|sunShadow|clipping|ltc_|probes|logDepth|alphaTest|dfg|attenuation|anisotropy|retro|sheen)/.test(
          name,
        ),
    ),
  ).toEqual([])
  await call(context, 'classic', 'pasteNamed', [
    'roughness',
    'opacity',
    'diffuse',
    'clearcoat',
    'ior',
  ])
})

test('mistakes are refused when they are made', () => {
  const mesh = (material = new MeshStandardMaterial()) => new Mesh(new PlaneGeometry(), material)
  expect(() => applyTerrain(hills)).toThrow(/needs a Mesh first/)
  expect(() => applyTerrain(mesh(new ShaderMaterial()), hills)).toThrow(/use toShader/)
  expect(() => applyTerrain(mesh(), paint)).toThrow(/height must be a scalar field/)
  expect(() => applyTerrain(mesh(), hills, { color: hills })).toThrow(/colorRamp/)
  expect(() => applyTerrain(mesh(), hills, { origin: 3 })).toThrow(/origin must be/)
  expect(() => toTSL(hills, { params: { relif: 1 } })).toThrow(/Did you mean "relief"/)
  expect(() => toTSL(hills)([0, 1])).toThrow(/takes a node/)

  const { params } = applyTerrain(mesh(), n.erosion(hills, { resolution: 64 }), {
    params: { relief: 1 },
  })
  expect(() => Object.assign(params.relief, { value: 2 })).toThrow(/feeds a simulation/)
  const { seed } = toTSL(n.perlin({ seed: n.param('seed', 3) })).params
  expect(() => Object.assign(seed, { value: 1.5 })).toThrow(/whole number/)
  expect([params.relief.value, seed.value]).toEqual([1, 3])
})

test('a material that is terrain already is copied', () => {
  const material = new MeshStandardMaterial()
  const meshes = [hills, hills, n.perlin()].map((field) => {
    const mesh = new Mesh(new PlaneGeometry(), material)
    applyTerrain(mesh, field)
    return mesh
  })
  const [first, second, third] = meshes.map((mesh) => mesh.material.customProgramCacheKey())
  expect(meshes.map((mesh) => mesh.material === material)).toEqual([true, false, false])
  expect([second === first, third === first]).toEqual([true, false])
})
