import { animate, fbm, perlin, simplex } from 'noiseloom'
import { createRenderer } from 'noiseloom/gl'
import { link } from '../support/gl.js'
import { race } from './measure.js'

const SIZE = 1024
const FRAMES = 10

/** The same sum, as one would write it by hand round the same kernel. */
const byHand = (kernel, call) => `#version 300 es
  precision highp float;
  precision highp int;
  ${kernel}
  uniform float time;
  out vec4 color;
  void main() {
    vec3 p = vec3(gl_FragCoord.xy / 256.0, time);
    float sum = 0.0, amplitude = 1.0;
    for (int i = 0; i < 8; i++) {
      sum += amplitude * ${call};
      p = 2.0 * p + 7.3;
      amplitude *= 0.5;
    }
    color = vec4(vec3(0.5 + sum / 3.984375), 1.0);
  }`

export async function compare({ source, animated, kernel, call }, rounds) {
  const gl = new OffscreenCanvas(SIZE, SIZE).getContext('webgl2', {
    antialias: false,
    depth: false,
  })
  const layered = fbm({ perlin, simplex }[source](), { octaves: 8 })
  const field = animated ? animate(layered) : layered
  const renderer = createRenderer(gl)
  const corners =
    '#version 300 es\nvoid main() { gl_Position = vec4(gl_VertexID / 2 * 4 - 1, gl_VertexID % 2 * 4 - 1, 0, 1); }'
  const program = link(gl, corners, byHand(kernel, call))
  const clock = gl.getUniformLocation(program, 'time')
  gl.useProgram(program)
  const contestants = [
    (time) => renderer.draw(field, { time }),
    (time) => {
      gl.uniform1f(clock, time)
      gl.drawArrays(gl.TRIANGLES, 0, 3)
    },
  ].map((draw) => () => {
    for (let frame = 0; frame < FRAMES; frame++) {
      draw(frame / 60)
      // Reading a pixel waits for the frame.
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4))
    }
  })
  await race(1, ...contestants)
  const times = await race(rounds, ...contestants)
  renderer.dispose()
  return times.map((ms) => ms / FRAMES)
}
