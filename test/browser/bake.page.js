import { createBaker, fbm, fromJSON, rgba, sampler, simplex } from 'noiseloom'
import { createWriter } from 'noiseloom/formats'
import { createRenderer } from 'noiseloom/gl'
import { answersOf, overBounds, STEEP_MIDDLE } from '../support/entry-points.js'
import { plainShader } from '../support/gl.js'

export async function bake(graph, options) {
  const renderer = createRenderer()
  const steps = []
  const onProgress = (done) => steps.push(done)
  const { data, min, max } = await renderer.bake(fromJSON(graph), { ...options, onProgress })
  renderer.dispose()
  return { data: [...data], min, max, steps }
}

export async function abortThenBake() {
  const renderer = createRenderer()
  const stop = new AbortController()
  const field = fbm(simplex())
  const options = { width: 4096, signal: stop.signal, onProgress: () => stop.abort() }
  const outcome = await renderer.bake(field, options).catch((error) => error.name)
  const { max } = await renderer.bake(field, { width: 1 })
  renderer.dispose()
  return { outcome, max }
}

export const drawPlain = (library, expression, size, step) =>
  plainShader(`#version 300 es\nprecision highp float; out vec4 color;\n${library}
    void main() { vec2 p = floor(gl_FragCoord.xy) * ${step}; color = vec4(${expression}); }`)(size)

/** Taken as the page loads, since a debugger's calls are exempt from its policy. */
export const onLoad = { value: sampler(fbm(simplex()))(0.3, 1.7), mayEval: mayEval() }

function mayEval() {
  try {
    return new Function('return true')()
  } catch {
    return false
  }
}

async function writeRamp() {
  const bytes = []
  const writer = createWriter('png', (part) => bytes.push(...part), {
    width: 64,
    height: 64,
    range: [0, 65535],
  })
  await writer.write(Float32Array.from({ length: 64 ** 2 }, (_, index) => index))
  await writer.end()
  return bytes
}

/** As the page loads, for the same reason. */
export const ramp = writeRamp()

/** In a task of the page's own, so that its policy holds. Gives each one's greatest sample, or its error. */
export const bakeEachWay = (width) =>
  new Promise((resolve) => {
    async function work() {
      const field = fbm(simplex())
      const makers = [createRenderer, createBaker, () => createBaker({ threads: 0 })]
      const outcomes = []
      for (const make of makers) {
        const baking = make().bake(field, { width: outcomes.length ? width : 8 })
        outcomes.push(await baking.then(({ max }) => max, String))
      }
      resolve(outcomes)
    }
    setTimeout(work)
  })

export async function answersOfRenderer() {
  const renderer = createRenderer()
  const answers = await answersOf(overBounds(renderer.bake))
  const { field, options } = STEEP_MIDDLE
  const alone = await renderer.bake(field, options)
  // Five channels take two passes.
  const { steep } = await renderer.bake({ steep: field, tint: rgba(0, 0, 0, 1) }, options)
  renderer.dispose()
  return { answers, volumes: [[...alone.data], [...steep.data]] }
}
