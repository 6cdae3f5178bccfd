import { animate, fbm, perlin, simplex } from 'noiseloom'
import { createRenderer } from 'noiseloom/gl'
import createREGL from 'regl'
import { race, timed } from './measure.js'

const CELL = 256

/** What people write today: glsl-noise in a loop, one sample a texel, `regl.read`. */
function baseline(library, sampleOctave, size) {
  const regl = createREGL({
    canvas: document.createElement('canvas'),
    extensions: ['OES_texture_float', 'WEBGL_color_buffer_float'],
  })
  const framebuffer = regl.framebuffer({
    width: size,
    height: size,
    colorType: 'float',
    depthStencil: false,
  })
  const draw = regl({
    vert: 'attribute vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); }',
    frag: `precision highp float;
      ${library}
      uniform float time;
      void main() {
        vec3 p = vec3(gl_FragCoord.xy / ${CELL}.0, time);
        float sum = 0.0, amplitude = 1.0;
        for (int i = 0; i < 8; i++) {
          sum += amplitude * ${sampleOctave};
          p *= 2.0;
          amplitude *= 0.5;
        }
        gl_FragColor = vec4(sum / 1.9921875);
      }`,
    attributes: { corner: [-1, -1, 3, -1, -1, 3] },
    uniforms: { time: 0.37 },
    viewport: (_, { side }) => ({ x: 0, y: 0, width: side, height: side }),
    depth: { enable: false },
    count: 3,
  })
  const run = (side, data) =>
    framebuffer.use(() => {
      draw({ side })
      regl.read({ width: side, height: side, data })
    })
  return { run, destroy: () => regl.destroy() }
}

export async function compare({ source, animated, library, sampleOctave }, size, rounds) {
  const layered = fbm({ perlin, simplex }[source](), { octaves: 8 })
  const field = animated ? animate(layered) : layered
  const renderer = createRenderer()
  const ours = (width, data) =>
    renderer.bake(field, { width, data, bounds: [0, 0, width / CELL, width / CELL], time: 0.37 })
  let theirs
  const compile = [
    await timed(() => ours(4)),
    await timed(() => {
      theirs = baseline(library, sampleOctave, size)
      theirs.run(4)
    }),
  ]
  const kept = new Float32Array(4 * size * size).fill(1)
  const times = await race(
    rounds,
    () => ours(size),
    () => theirs.run(size),
    () => ours(size, kept.subarray(0, size * size)),
    () => theirs.run(size, kept),
  )
  theirs.destroy()
  renderer.dispose()
  return { compile, times }
}

/** For a contestant outside the page: readies `runBaseline`, which uses one array again and again. */
export function prepareBaseline({ library, sampleOctave }, size) {
  globalThis.theirs?.destroy()
  globalThis.theirs = baseline(library, sampleOctave, size)
  globalThis.kept ??= new Float32Array(4 * size * size).fill(1)
  globalThis.theirs.run(4)
}

export const runBaseline = (size) => globalThis.theirs.run(size, globalThis.kept)
