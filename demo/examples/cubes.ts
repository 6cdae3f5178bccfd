/** A grid of cubes that ride a wave, whose noise is a snippet inside a regl vertex shader. */
import { animate, fbm, perlin, toShader } from 'noiseloom'
import createREGL from 'regl'

const swell = animate(fbm(perlin(), { octaves: 2, frequency: 0.09 }), { speed: 0.4 })
const wave = toShader(swell, { target: 'glsl100', name: 'wave' })

// Only the three faces that the camera sees are drawn. The first is the top.
const FACES = [
  [
    [0, 1, 0],
    [1, 1, 0],
    [1, 1, 1],
    [0, 1, 1],
  ],
  [
    [1, 0, 0],
    [1, 1, 0],
    [1, 1, 1],
    [1, 0, 1],
  ],
  [
    [0, 0, 1],
    [1, 0, 1],
    [1, 1, 1],
    [0, 1, 1],
  ],
]
const corners = FACES.flatMap((face, side) =>
  [0, 1, 2, 0, 2, 3].map((index) => [...face[index], side]),
)
const SIDE = 32
const cells = Array.from({ length: SIDE ** 2 }, (_, index) => [
  index % SIDE,
  Math.floor(index / SIDE),
])

const canvas = document.querySelector('canvas') as HTMLCanvasElement
canvas.width = innerWidth
canvas.height = innerHeight
const regl = createREGL({ canvas, extensions: ['ANGLE_instanced_arrays'] })

const draw = regl({
  vert: `${wave.code}
    attribute vec4 corner;
    attribute vec2 cell;
    uniform float aspect;
    varying vec3 color;
    void main() {
      float height = wave(cell);
      vec3 p = vec3(cell.x, 5.0 * height, cell.y) + corner.xyz * vec3(0.9, 2.5, 0.9);
      vec2 screen = vec2((p.x - p.z) / aspect, p.y * 1.1 - (p.x + p.z - ${SIDE}.0) * 0.55);
      gl_Position = vec4(screen / 24.0, -(p.x + p.y + p.z) / 100.0, 1.0);
      color = mix(vec3(0.1, 0.45, 0.9), vec3(1.0, 0.75, 0.4), 0.5 + height) * (1.0 - 0.27 * corner.w);
    }`,
  frag: `precision mediump float;
    varying vec3 color;
    void main() { gl_FragColor = vec4(color, 1.0); }`,
  attributes: { corner: corners, cell: { buffer: regl.buffer(cells), divisor: 1 } },
  uniforms: { wave_time: ({ time }) => time, aspect: canvas.width / canvas.height },
  count: corners.length,
  instances: cells.length,
})

regl.frame(() => {
  regl.clear({ color: [0.06, 0.08, 0.11, 1], depth: 1 })
  draw()
})
