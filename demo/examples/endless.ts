/** A flight over endless terrain in three.js, ten million units from the origin. */
import { colorRamp, fbm, formula, perlin, ridged, simplex } from 'noiseloom'
import { applyTerrain } from 'noiseloom/three'
import * as THREE from 'three/webgpu'

const ranges = ridged(perlin(), { octaves: 8, frequency: 1.1, persistence: 0.5 })
const uplift = fbm(simplex(), { octaves: 2, frequency: 0.13 })
const land = formula`max(0, (${ranges} * 0.22 + 0.12) * smoothstep(-0.7, 0.6, ${uplift}) + ${uplift} * 0.1)`
const color = colorRamp(land, {
  stops: [
    [0, '#2f6888'],
    [0.004, '#cdbf8e'],
    [0.015, '#6f9a45'],
    [0.1, '#35552c'],
    [0.2, '#857a6c'],
    [0.29, 'snow'],
  ],
})

/** The scene's units in one unit of the field. */
const SCALE = 100
/** A chunk's side, in the scene's units. */
const CHUNK = 100
/** How many chunks ahead the camera sees. */
const REACH = 3
/** The scene's units flown in a second. */
const SPEED = 25
const geometry = new THREE.PlaneGeometry(CHUNK, CHUNK, 64, 64).rotateX(-Math.PI / 2)
const options = { color, scale: SCALE, origin: [1e7, 0], precise: true, fade: true }

const sky = new THREE.Color('#bcd8f0')
const sun = new THREE.DirectionalLight('#fff2dc', 3)
sun.position.set(-6, 4, 3)
const scene = new THREE.Scene().add(sun, new THREE.HemisphereLight(sky, '#665', 1.5))
scene.background = sky
scene.fog = new THREE.Fog(sky, 1.6 * CHUNK, REACH * CHUNK)

const chunks = new Map<string, THREE.Mesh>()
const spare: THREE.Mesh[] = []

function newChunk(): THREE.Mesh {
  const mesh = new THREE.Mesh(geometry, new THREE.MeshLambertNodeMaterial())
  applyTerrain(mesh, land, options)
  return mesh
}

/**
 * Moves the chunks that the camera has passed to the front. The shader reads each mesh's position,
 * so nothing is baked or compiled again.
 */
function streamAround(row: number): void {
  const wanted = new Map<string, number[]>()
  for (let z = row; z >= row - REACH; z--)
    for (let x = -REACH + 1; x < REACH; x++) wanted.set(`${x} ${z}`, [x * CHUNK, 0, z * CHUNK])
  for (const [key, mesh] of chunks) if (!wanted.has(key) && chunks.delete(key)) spare.push(mesh)
  for (const [key, position] of wanted) {
    if (chunks.has(key)) continue
    const mesh = spare.pop() ?? newChunk()
    mesh.position.fromArray(position)
    chunks.set(key, mesh)
    scene.add(mesh)
  }
}

const camera = new THREE.PerspectiveCamera(50, innerWidth / innerHeight, 1, 1000)
camera.rotation.x = -0.28
const canvas = document.querySelector('canvas') as HTMLCanvasElement
const renderer = new THREE.WebGPURenderer({ canvas, antialias: true })
renderer.setSize(innerWidth, innerHeight, false)

renderer.setAnimationLoop((ms) => {
  camera.position.set(0, 0.5 * SCALE, (-SPEED * ms) / 1000)
  streamAround(Math.round(camera.position.z / CHUNK))
  renderer.render(scene, camera)
})
