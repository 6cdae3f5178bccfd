/** Voxel terrain with caves, from volumes that are baked chunk by chunk. */
import { createBaker, fbm, formula, simplex } from 'noiseloom'
import * as THREE from 'three'

const lumps = fbm(simplex({ seed: 2 }), { octaves: 3, frequency: 0.022, persistence: 0.4 })
const caves = simplex({ frequency: 0.045 })
/** The land is solid where this is positive. The volume's z is up. */
const density = formula`z < 1 ? 1 : min(${lumps} * 20 + 20 - z, 0.5 - ${caves})`

/** A chunk's width and height, in cubes. */
const SIDE = 32
const TALL = 44
/** How many chunks lie on each side of the origin. */
const REACH = 2
const baker = createBaker()
const cube = new THREE.BoxGeometry()
const material = new THREE.MeshLambertMaterial()
const GRASS = new THREE.Color('#79a84e')
const ROCK = new THREE.Color('#8d7c68')

/**
 * Builds a chunk's visible cubes. It is baked one sample wider on each side, to tell which cubes
 * its neighbours hide.
 */
async function chunkAt(column: number, row: number): Promise<THREE.InstancedMesh> {
  const x0 = column * SIDE - 1
  const y0 = row * SIDE - 1
  const width = SIDE + 2
  const { data } = await baker.bake(density, {
    width,
    bounds: [x0, y0, x0 + width, y0 + width],
    layers: TALL,
    zBounds: [0, TALL],
  })
  const sliceSize = width * width
  const isOpen = (at: number): boolean => at >= 0 && !(data[at] > 0)
  const isInside = (index: number): boolean => index % width > 0 && index % width <= SIDE
  const seen = [...data.keys()].filter(
    (at) =>
      !isOpen(at) &&
      isInside(at) &&
      isInside(Math.floor(at / width)) &&
      [1, -1, width, -width, sliceSize, -sliceSize].some((step) => isOpen(at + step)),
  )
  const mesh = new THREE.InstancedMesh(cube, material, seen.length)
  const matrix = new THREE.Matrix4()
  for (const [index, at] of seen.entries()) {
    const [x, y, z] = [at % width, Math.floor(at / width) % width, Math.floor(at / sliceSize)]
    mesh.setMatrixAt(index, matrix.makeTranslation(x0 + x, z, y0 + y))
    mesh.setColorAt(index, isOpen(at + sliceSize) && z > 14 ? GRASS : ROCK)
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
