import {
  animate,
  colorRamp,
  fbm,
  fromJSON,
  param,
  perlin,
  sampler,
  simplex,
  toShader,
} from 'noiseloom'
import { createRenderer } from 'noiseloom/gl'
import createREGL from 'regl'
import * as THREE from 'three'
import { link, pixelsOf, plainShader, reds } from '../support/gl.js'

const SIZE = 32
const KINDS = [
  'Program',
  'Shader',
  'Texture',
  'Buffer',
  'Framebuffer',
  'Renderbuffer',
  'VertexArray',
]
const land = fbm(simplex({ seed: param('seed') }), {
  octaves: param('octaves', 3),
  persistence: param('gain', 0.5),
})
const soon = () => new Promise((resolve) => setTimeout(resolve, 5))
const event = (target, name) =>
  new Promise((resolve) => target.addEventListener(name, resolve, { once: true }))

function newContext(type = 'webgl2') {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE })
  return canvas.getContext(type, { preserveDrawingBuffer: true, antialias: false })
}

/** From the top row down. */
function canvasPixels({ canvas }) {
  const flat = new OffscreenCanvas(SIZE, SIZE).getContext('2d')
  flat.drawImage(canvas, 0, 0)
  return [...flat.getImageData(0, 0, SIZE, SIZE).data]
}

/** Counts the objects made on `gl`, and keeps those that are not yet deleted. */
function census(gl) {
  const count = { made: 0, alive: new Set() }
  for (const [make, free] of [
    ...KINDS.map((kind) => [`create${kind}`, `delete${kind}`]),
    ['fenceSync', 'deleteSync'],
  ]) {
    const [create, remove] = [gl[make]?.bind(gl), gl[free]?.bind(gl)]
    if (!create) continue
    gl[make] = (...args) => {
      const object = create(...args)
      count.made++
      count.alive.add(object)
      return object
    }
    gl[free] = (object) => {
      count.alive.delete(object)
      remove(object)
    }
  }
  return count
}

export function drawOnCanvas(type) {
  const gl = newContext(type)
  const stops = [
    [-1, '#f00'],
    [1, '#00f'],
  ]
  createRenderer(gl.canvas).draw(colorRamp(land, { stops }), { params: { seed: 5 } })
  return canvasPixels(gl)
}

export function changeParams(type) {
  const gl = newContext(type)
  const count = census(gl)
  const renderer = createRenderer(gl)
  const field = animate(land, { speed: param('speed', 1), loop: param('loop', 4) })
  const pictures = new Set()
  let before
  for (let frame = 0; frame <= 300; frame++) {
    const params = {
      seed: frame,
      octaves: 1 + frame / 50,
      gain: frame / 400,
      speed: frame,
      loop: 1 + frame,
    }
    renderer.draw(field, { params, time: frame / 60, bounds: [frame, 0, 2 * frame + 1, 4] })
    before ??= count.made
    pictures.add(`${canvasPixels(gl)}`)
  }
  return { made: count.made - before, pictures: pictures.size }
}

export async function createAndDispose() {
  const gl = newContext()
  const count = census(gl)
  for (let round = 0; round < 100; round++) {
    const renderer = createRenderer(gl)
    renderer.draw(perlin(), { target: renderer.createTarget({ width: 4, float: true }) })
    if (round % 20 === 0) await renderer.bake(perlin(), { width: 8, bounds: [0, 0, 9000, 9000] })
    renderer.dispose()
  }
  // A browser drops its oldest context if too many are left open.
  for (let round = 0; round < 20; round++) createRenderer().dispose()
  return { made: count.made, alive: count.alive.size, isLost: gl.isContextLost() }
}

export function drawWithoutCanvas() {
  const renderer = createRenderer(document.querySelector('#missing') ?? undefined)
  const onTarget = renderer.draw(land, { target: renderer.createTarget({ width: 4 }) })
  try {
    return { onTarget, withoutTarget: renderer.draw(land) }
  } catch (error) {
    return { onTarget, withoutTarget: `${error}` }
  } finally {
    renderer.dispose()
  }
}

export async function loseContext() {
  const gl = newContext()
  const renderer = createRenderer(gl.canvas)
  const target = renderer.createTarget({ width: SIZE })
  const look = () => [canvasPixels(gl), [...pixelsOf(gl, target.texture, SIZE, { float: false })]]
  renderer.draw(land)
  renderer.draw(land, { target })
  const before = look()
  const whole = await renderer.bake(land, { width: 64 })
  const baking = renderer.bake(land, { width: 64 })
  const fate = gl.getExtension('WEBGL_lose_context')
  fate.loseContext()
  const drawnWhileLost = renderer.draw(land)
  await event(gl.canvas, 'webglcontextlost')
  await soon()
  fate.restoreContext()
  await event(gl.canvas, 'webglcontextrestored')
  return {
    before,
    after: look(),
    drawnWhileLost,
    bakes: [[...whole.data], [...(await baking).data]],
  }
}

/** The driver's word on when it has finished is ours to give. */
const COMPLETION_STATUS_KHR = 0x91b1

export async function changeGraph() {
  const gl = newContext()
  const [getExtension, getProgramParameter] = [
    gl.getExtension.bind(gl),
    gl.getProgramParameter.bind(gl),
  ]
  let isDone = true
  let waited = false
  gl.getExtension = (name) =>
    name === 'KHR_parallel_shader_compile' ? { COMPLETION_STATUS_KHR } : getExtension(name)
  gl.getProgramParameter = (program, name) => {
    waited ||= name !== COMPLETION_STATUS_KHR && !isDone
    return name === COMPLETION_STATUS_KHR ? isDone : getProgramParameter(program, name)
  }
  const renderer = createRenderer(gl.canvas)
  const steps = [[renderer.draw(land), canvasPixels(gl)]]
  isDone = false
  steps.push([renderer.draw(perlin()), canvasPixels(gl)])
  isDone = true
  await renderer.prepare(perlin())
  await soon()
  steps.push([undefined, canvasPixels(gl)], [renderer.draw(perlin()), canvasPixels(gl)])
  return { steps, waited }
}

function stateOf(gl) {
  const names =
    /^(.*_BINDING(_2D|_CUBE_MAP)?|CURRENT_PROGRAM|ACTIVE_TEXTURE|VIEWPORT|(UN)?PACK_.*|BLEND.*|DEPTH_(TEST|FUNC|WRITEMASK|RANGE)|SCISSOR_.*|CULL_FACE.*|STENCIL_(TEST|FUNC|REF)|COLOR_(WRITEMASK|CLEAR_VALUE)|DITHER|RASTERIZER_DISCARD|READ_BUFFER)$/
  const state = []
  for (const name in gl) {
    if (names.test(name) && !/VERTEX_ATTRIB|BLOCK/.test(name))
      state.push([name, gl.getParameter(gl[name])])
  }
  const active = gl.getParameter(gl.ACTIVE_TEXTURE)
  gl.activeTexture(gl.TEXTURE0)
  state.push(['unit 0', gl.getParameter(gl.TEXTURE_BINDING_2D)])
  gl.activeTexture(active)
  for (const name of ['ENABLED', 'BUFFER_BINDING', 'SIZE'])
    state.push([name, gl.getVertexAttrib(0, gl[`VERTEX_ATTRIB_ARRAY_${name}`])])
  return state.map(([name, value]) => [name, value?.length ? `${value}` : value])
}

export async function keepState(type) {
  const gl = newContext(type)
  gl.useProgram(
    link(gl, 'void main() { gl_Position = vec4(0); }', 'void main() { gl_FragColor = vec4(0); }'),
  )
  for (const flag of [
    gl.BLEND,
    gl.SCISSOR_TEST,
    gl.DEPTH_TEST,
    gl.CULL_FACE,
    gl.RASTERIZER_DISCARD ?? gl.DITHER,
  ])
    gl.enable(flag)
  gl.blendFunc(gl.ZERO, gl.ZERO)
  gl.cullFace(gl.FRONT_AND_BACK)
  gl.scissor(1, 1, 2, 2)
  gl.viewport(1, 2, 3, 4)
  gl.colorMask(false, true, false, true)
  gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true)
  gl.pixelStorei(gl.PACK_ALIGNMENT, 8)
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture())
  gl.activeTexture(gl.TEXTURE3)
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture())
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer())
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer())
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0)
  const before = stateOf(gl)
  const changed = new Set()
  const compare = () =>
    stateOf(gl).map(([name, value], place) => value === before[place][1] || changed.add(name))

  const renderer = createRenderer(gl)
  renderer.draw(land, { params: { seed: 5 } })
  compare()
  const pixels = canvasPixels(gl)
  const { data } = await renderer.bake(land, {
    width: 33,
    bounds: [0, 0, 9000, 9000],
    onProgress: compare,
  })
  renderer.dispose()
  compare()
  return {
    changed: [...changed],
    compared: before.length,
    pixels,
    data: [...data],
    error: gl.getError(),
  }
}

/** Draws into a framebuffer of a plain regl, which then shows it, inside a scope of its own. */
export function intoReglScene() {
  const gl = newContext('webgl')
  const regl = createREGL(gl)
  const target = regl.framebuffer({ radius: SIZE, depthStencil: false })
  const show = regl({
    vert: 'attribute vec2 at; void main() { gl_Position = vec4(at, 0, 1); }',
    frag: `precision highp float; uniform sampler2D map;
      void main() { gl_FragColor = texture2D(map, vec2(gl_FragCoord.x, ${SIZE}.0 - gl_FragCoord.y) / ${SIZE}.0); }`,
    attributes: { at: [-1, -1, 3, -1, -1, 3] },
    uniforms: { map: target },
    depth: { enable: false },
    count: 3,
  })
  const renderer = createRenderer(regl)
  for (const seed of [4, 5]) {
    show(() => {
      renderer.draw(land, { target, params: { seed } })
      regl.draw()
    })
  }
  return canvasPixels(gl)
}

/** The device offers no float targets, or offers them and then refuses. */
export async function bakeWithoutFloats(field, lies) {
  const gl = newContext()
  const getExtension = gl.getExtension.bind(gl)
  gl.getExtension = (name) =>
    /color_buffer_float/.test(name) ? (lies ? {} : null) : getExtension(name)
  const { data } = await createRenderer(gl).bake(fromJSON(field), { width: 37 })
  return { data: [...data], error: gl.getError() }
}

export function twoSnippets(names, target) {
  const fields = names.map((name, seed) =>
    fbm(simplex({ seed: param(name, seed), name }), { octaves: 2, name }),
  )
  const shaders = fields.map((field, place) =>
    toShader(field, { target, name: names[place], uniforms: true }),
  )
  const code = shaders.map((shader) => shader.code).join('\n')
  const sum = shaders.map(({ name }) => `${name}(vec2(0.3, 1.7))`).join(' + ')
  const isNew = target === 'glsl300'
  const head = isNew ? '#version 300 es\n' : ''
  const colour = isNew ? 'out vec4 COLOR;' : '#define COLOR gl_FragColor'
  const fragment = `${head}${code}\n${colour}\nvoid main() { COLOR = vec4(${sum}); }`
  // It must serve as a vertex shader too.
  link(newContext(), `${head}${code}\nvoid main() { gl_Position = vec4(${sum}); }`, fragment)
  const [drawn] = plainShader(fragment)(
    1,
    Object.assign({}, ...shaders.map((shader) => shader.values())),
  )
  return [drawn, fields.reduce((total, field) => total + sampler(field)(0.3, 1.7), 0)]
}

/** Raises a flat mesh, and reads its heights back as seen from above. One callback serves both graphs. */
export function displaceInThree() {
  const renderer = new THREE.WebGLRenderer()
  const target = new THREE.WebGLRenderTarget(1, 1, { type: THREE.FloatType })
  return [land, perlin()].map((field) => {
    const shader = toShader(field, {
      target: 'three',
      name: 'height',
      dimensions: 3,
      uniforms: true,
    })
    const material = new THREE.MeshBasicMaterial()
    material.customProgramCacheKey = () => shader.cacheKey
    material.onBeforeCompile = (program) => {
      Object.assign(program.uniforms, shader.uniforms)
      const raise =
        'transformed.z = height(vec3(0.3, 1.7, -0.4)); vRaised = transformed.z; transformed.z *= 0.1;'
      program.vertexShader = `${shader.code}varying float vRaised;\n${program.vertexShader.replace('#include <begin_vertex>', `$&\n${raise}`)}`
      program.fragmentShader = `varying float vRaised;\n${program.fragmentShader.replace(/}\s*$/, 'gl_FragColor = vec4(vRaised); }')}`
    }
    const pixel = new Float32Array(4)
    renderer.setRenderTarget(target)
    renderer.render(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material), new THREE.Camera())
    renderer.readRenderTargetPixels(target, 0, 0, 1, 1, pixel)
    return [reds(pixel)[0], sampler(field)(0.3, 1.7, -0.4)]
  })
}

export async function drawModule(code) {
  const module = await import(/* @vite-ignore */ `data:text/javascript,${encodeURIComponent(code)}`)
  const gl = newContext('webgl')
  // The command has y pointing up, so these bounds put row 0 on top.
  createREGL(gl)(module.default)({ params: { seed: 5 }, bounds: [0, 3.875, 4, -0.125] })
  return canvasPixels(gl)
}
