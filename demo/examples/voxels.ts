import { createBaker, fbm, formula, simplex } from 'noiseloom'
import * as THREE from 'three'

const lumps = fbm(simplex({ seed: 2 }), { octaves: 3, frequency: 0.022, persistence: 0.4 })
const caves = simplex({ frequency: 0.045 })
/** Solid where it is positive. The volume's z is up. */
const density = formula`z < 1 ? 1 : min(${lumps} * 20 + 20 - z, 0.5 - ${caves})`

const [SIDE, TALL, REACH] = [32, 44, 2]
const baker = createBaker()
const cube = new THREE.BoxGeometry()
const material = new THREE.MeshLambertMaterial()
const [GRASS, ROCK] = [new THREE.Color('#79a84e'), new THREE.Color('#8d7c68')]

/** It is baked with a rim of one sample, to know which of its cubes a neighbour hides. */
async function chunkAt(column: number, row: number): Promise<THREE.InstancedMesh> {
  const [x0, y0, width] = [column * SIDE - 1, row * SIDE - 1, SIDE + 2]
  const { data } = await baker.bake(density, {
    width,
    bounds: [x0, y0, x0 + width, y0 + width],
    layers: TALL,
    zBounds: [0, TALL],
  })
  const layer = width * width
  const isOpen = (at: number): boolean => at >= 0 && !(data[at] > 0)
  const isInside = (place: number): boolean => place % width > 0 && place % width <= SIDE
  const seen = [...data.keys()].filter(
    (at) =>
      !isOpen(at) &&
      isInside(at) &&
      isInside(Math.floor(at / width)) &&
      [1, -1, width, -width, layer, -layer].some((step) => isOpen(at + step)),
  )
  const mesh = new THREE.InstancedMesh(cube, material, seen.length)
  const matrix = new THREE.Matrix4()
  for (const [index, at] of seen.entries()) {
    const [x, y, z] = [at % width, Math.floor(at / width) % width, Math.floor(at / layer)]
    mesh.setMatrixAt(index, matrix.makeTranslation(x0 + x, z, y0 + y))
    mesh.setColorAt(index, isOpen(at + layer) && z > 14 ? GRASS : ROCK)
  }
  return mesh
}

const sky = new THREE.Color('#bcd8f0')
const sun = new THREE.DirectionalLight('#fff2dc', 2.2)
sun.position.set(-3, 5, 2)
const scene = new THREE.Scene().add(sun, new THREE.HemisphereLight(sky, '#554'))
scene.background = sky
scene.fog = new THREE.Fog(sky, 70, 150)

const camera = new THREE.PerspectiveCamera(45, innerWidth / innerHeight)
const canvas = document.querySelector('canvas') as HTMLCanvasElement
const renderer = new THREE.WebGLRenderer({ canvas, antialias: true })
renderer.setSize(innerWidth, innerHeight, false)
renderer.setAnimationLoop((ms) => {
  camera.position.set(70 * Math.cos(ms / 9000), 62, 70 * Math.sin(ms / 9000))
  camera.lookAt(0, 12, 0)
  renderer.render(scene, camera)
})

for (let row = -REACH; row < REACH; row++)
  for (let column = -REACH; column < REACH; column++) scene.add(await chunkAt(column, row))
