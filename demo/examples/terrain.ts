/** Terrain in three.js, with a ball that follows the same heights on the CPU. */
import { fbm, multiply, simplex } from 'noiseloom'
import { applyTerrain } from 'noiseloom/three'
import * as THREE from 'three'

const land = multiply(
  fbm(simplex({ seed: 3 }), { octaves: 5, frequency: 0.07, persistence: 0.4 }),
  1.8,
)
const ground = new THREE.Mesh(
  new THREE.PlaneGeometry(60, 60, 240, 240).rotateX(-Math.PI / 2),
  new THREE.MeshStandardMaterial({ color: '#6f9a52' }),
)
const { heightAt } = applyTerrain(ground, land)

const RADIUS = 0.45
const ball = new THREE.Mesh(
  new THREE.SphereGeometry(RADIUS),
  new THREE.MeshStandardMaterial({ color: '#ff5a36' }),
)
const sun = new THREE.DirectionalLight('#fff2dc', 3)
sun.position.set(-24, 10, 4)
sun.castShadow = ball.castShadow = true
sun.shadow.mapSize.set(2048, 2048)
Object.assign(sun.shadow.camera, { left: -30, right: 30, top: 15, bottom: -15 })
const scene = new THREE.Scene().add(ground, ball, sun, new THREE.HemisphereLight('#bcd8ff', '#332'))
scene.background = new THREE.Color('#bcd8f0')
scene.fog = new THREE.Fog(scene.background, 12, 40)

const camera = new THREE.PerspectiveCamera(45, innerWidth / innerHeight)
camera.position.set(0, 6, 13)
camera.lookAt(0, 0, 0)
const renderer = new THREE.WebGLRenderer({
  canvas: document.querySelector('canvas') as HTMLCanvasElement,
  antialias: true,
})
renderer.setSize(innerWidth, innerHeight, false)
renderer.shadowMap.enabled = true

renderer.setAnimationLoop((ms) => {
  const [x, z] = [4 * Math.cos(ms / 2000), 3 * Math.sin(ms / 2000)]
  // On a slope, the ball touches the ground to one side of its centre.
  const slope =
    Math.hypot(heightAt(x + 0.01, z) - heightAt(x, z), heightAt(x, z + 0.01) - heightAt(x, z)) /
    0.01
  ball.position.set(x, heightAt(x, z) + RADIUS * Math.hypot(1, slope), z)
  renderer.render(scene, camera)
})
