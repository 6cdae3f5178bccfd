/** Real three.js, with each of its renderers, drawing into float targets. */
import * as n from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { applyTerrain, toTSL } from 'noiseloom/three'
import * as CLASSIC from 'three'
import * as TSL from 'three/tsl'
import * as THREE from 'three/webgpu'

let compiles = 0
for (const [owner, name] of [
  [WebGL2RenderingContext, 'compileShader'],
  [globalThis.GPUDevice, 'createShaderModule'],
]) {
  const own = owner?.prototype[name]
  if (own)
    owner.prototype[name] = function (...args) {
      compiles++
      return own.apply(this, args)
    }
}

const renderers = {}

async function open(kind) {
  const renderer =
    kind === 'classic'
      ? new CLASSIC.WebGLRenderer()
      : await new THREE.WebGPURenderer({ forceWebGL: kind === 'webgl' }).init()
  if (kind === 'webgpu' && !renderer.backend.isWebGPUBackend) throw new Error('No WebGPU here.')
  renderer.shadowMap.enabled = true
  return renderer
}

/** RGBA, with the top row first. */
async function draw(kind, scene, camera, size) {
  renderers[kind] ??= open(kind)
  const renderer = await renderers[kind]
  // Shadows are drawn once a frame.
  await new Promise(requestAnimationFrame)
  const Target = kind === 'classic' ? CLASSIC.WebGLRenderTarget : THREE.RenderTarget
  const target = new Target(size, size, {
    type: THREE.FloatType,
    magFilter: THREE.NearestFilter,
    minFilter: THREE.NearestFilter,
  })
  renderer.setRenderTarget(target)
  renderer.render(scene, camera)
  const pixels = await (kind === 'classic'
    ? renderer.readRenderTargetPixelsAsync(
        target,
        0,
        0,
        size,
        size,
        new Float32Array(4 * size * size),
      )
    : renderer.readRenderTargetPixelsAsync(target, 0, 0, size, size))
  target.dispose()
  const rows = Array.from({ length: size }, (_, row) => [
    ...pixels.subarray(4 * size * row, 4 * size * (row + 1)),
  ])
  return (kind === 'webgpu' ? rows : rows.reverse()).flat()
}

/** Each pixel's column and row, from the top. */
async function drawNode(kind, size, colorAt) {
  const material = new THREE.NodeMaterial()
  material.fragmentNode = colorAt(TSL.screenCoordinate.floor())
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1)
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(2, 2), material)
  return { again: () => draw(kind, mesh, camera, size), material }
}

export async function sample(kind, graph, { bounds: [x0, y0, x1, y1], time }, size) {
  const field = toTSL(n.fromJSON(graph, { nodes: compat }), { time, origin: [x0, y0] })
  const step = TSL.vec2((x1 - x0) / size, (y1 - y0) / size)
  const { again, material } = await drawNode(kind, size, (at) => TSL.vec4(field(at.mul(step))))
  const pixels = await again()
  material.dispose()
  return pixels.filter((_, at) => at % 4 === 0)
}

/** Two fields that share a param and the clock, in 2D and 3D. */
export async function share(kind, seed) {
  const gain = n.param('gain', 1)
  const flat = toTSL(n.multiply(n.perlin({ seed: n.param('seed') }), gain))
  const solid = toTSL(n.multiply(n.animate(n.simplex()), gain))
  const { again } = await drawNode(kind, 16, () =>
    TSL.vec4(flat(TSL.vec2(0.3, 0.6)), solid(TSL.vec3(0.3, 0.6, 0.2)), 0, 1),
  )
  const running = [await again(), await again()].map((pixels) => pixels[1])
  const before = compiles
  flat.params.gain.value = 3
  flat.params.seed.value = seed
  flat.time.value = 1e6 + 0.25
  return { running, values: (await again()).slice(0, 2), compiles: compiles - before }
}

/** As a user of the plain target would. */
export async function pasteWgsl(code) {
  const { again } = await drawNode('webgpu', 16, () =>
    TSL.vec4(TSL.wgslFn(code)(TSL.vec2(0.3, 0.6), TSL.uniform(2), TSL.uniform(3))),
  )
  return (await again())[0]
}

export async function pasteNamed(names) {
  for (const name of names) {
    const shader = n.toShader(n.perlin(), { target: 'three', name })
    const material = new THREE.MeshPhysicalMaterial({ clearcoat: 1, map: new THREE.DataTexture() })
    material.customProgramCacheKey = () => shader.cacheKey
    material.onBeforeCompile = (program) => {
      const tinted = program.fragmentShader.replace(
        '#include <color_fragment>',
        `diffuseColor *= ${shader.name}(vViewPosition.xy);`,
      )
      program.fragmentShader = shader.code + tinted
    }
    await draw(
      'classic',
      new THREE.Mesh(new THREE.PlaneGeometry(), material),
      new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1),
      16,
    )
  }
}

/** Materials whose colour is what a test looks at. */
const MATERIALS = {
  lit: (isNode) => new (isNode ? THREE.MeshLambertNodeMaterial : THREE.MeshLambertMaterial)(),
  faceted: (isNode) => Object.assign(MATERIALS.lit(isNode), { flatShading: true }),
  mapped(isNode) {
    const normalMap = Object.assign(new THREE.DataTexture(new Uint8Array([166, 128, 249, 255])), {
      needsUpdate: true,
    })
    return Object.assign(MATERIALS.lit(isNode), { normalMap })
  },
  flat: (isNode) => new (isNode ? THREE.MeshBasicNodeMaterial : THREE.MeshBasicMaterial)(),
  height(isNode, kind) {
    const material = MATERIALS.flat(isNode)
    if (kind !== 'classic')
      return Object.assign(material, { outputNode: TSL.vec4(TSL.positionWorld.y) })
    material.onBeforeCompile = (program) => {
      program.vertexShader = `varying float y;\n${program.vertexShader.replace('#include <fog_vertex>', 'y = (modelMatrix * vec4(transformed, 1.0)).y;')}`
      program.fragmentShader = `varying float y;\n${program.fragmentShader.replace('#include <dithering_fragment>', 'gl_FragColor = vec4(y);')}`
    }
    return material
  },
}

/** From straight above, with a vertex under each pixel. A light of each colour stands at one of `suns`. */
export async function terrain(
  { kind, isNode },
  graph,
  { shows, size, span, middle, suns = [], hasShadows, change, ...options },
) {
  const side = (span * (size + 1)) / size
  const mesh = new THREE.Mesh(
    new THREE.PlaneGeometry(side, side, size + 1, size + 1),
    MATERIALS[shows](isNode, kind),
  )
  mesh.rotation.x = -Math.PI / 2
  const group = new THREE.Group().add(mesh)
  group.position.set(middle[0], 0, middle[1])
  const land = applyTerrain(mesh, n.fromJSON(graph), options)
  for (const [index, direction] of suns.entries()) {
    const sun = new THREE.DirectionalLight(0xff0000 >> (8 * index), Math.PI)
    sun.position.fromArray(direction).setLength(2 * span)
    sun.castShadow = !!hasShadows
    Object.assign(sun.shadow.camera, {
      left: -span,
      right: span,
      top: span,
      bottom: -span,
      far: 4 * span,
    })
    sun.shadow.mapSize.set(1024, 1024)
    group.add(sun, sun.target)
  }
  const camera = new THREE.OrthographicCamera(-span / 2, span / 2, span / 2, -span / 2, 0, 4 * span)
  camera.position.y = 2 * span
  camera.rotation.x = -Math.PI / 2
  const scene = new THREE.Scene().add(group.add(camera))
  let pixels = await draw(kind, scene, camera, size)
  const before = compiles
  for (const [name, value] of Object.entries(change ?? {})) land.params[name].value = value
  if (change) pixels = await draw(kind, scene, camera, size)
  return { pixels, compiles: compiles - before, middle: land.heightAt(...middle) }
}
