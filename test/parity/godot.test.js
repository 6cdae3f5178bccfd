/** The target `godot`, in Godot's own web build. `GODOT` names its folder, as .ci/run does. */
import {
  add,
  animate,
  component,
  fbm,
  image,
  multiply,
  param,
  perlin,
  simplex,
  toShader,
} from 'noiseloom'
import { expect, test } from 'vitest'
import { casesOn, EVERYWHERE, expectTrials, NEARBY } from '../support/cases.js'
import { openGodot } from '../support/godot.js'
import { shared, skipIfFatal } from '../support/tools.js'

const godot = shared(openGodot)
const SIZE = 16

async function check(context, field, options = {}) {
  const { draw } = await godot(context)
  await expectTrials(field, options.precise ? [EVERYWHERE[2]] : NEARBY, SIZE, (job, trial) => {
    const [x0, y0, x1, y1] = trial.bounds
    const shader = toShader(job.field, { target: 'godot', time: trial.time, ...options })
    const view = [...(options.precise ? [0, 0] : [x0, y0]), (x1 - x0) / SIZE, (y1 - y0) / SIZE]
    return draw(shader, view, SIZE, options.precise && shader.values({ origin: [x0, y0] }))
  })
}

test.for(casesOn('godot'))('$name', async ({ field }, context) => {
  await skipIfFatal(context, field, await godot(context))
  const shader = toShader(field, { target: 'godot', time: 0 })
  // The viewer cannot be given a float texture.
  if (Object.keys(shader.textures).length > 0) await (await godot(context)).compile(shader)
  else await check(context, field)
})

test('params are uniforms with their defaults, under names that are its keywords', async (context) => {
  const words =
    'global instance vertex fragment light normalize cross sign source_color hint_range render_mode texture round degrees'.split(
      ' ',
    )
  const field = words
    .map((name, seed) => multiply(perlin({ seed, name }), param(`${name} gain`, 0.1 + seed)))
    .reduce((a, b) => add(a, b))
  expect(Object.keys(toShader(field, { target: 'godot' }).uniforms)).toHaveLength(words.length)
  await check(context, field)
  for (const name of words)
    await (await godot(context)).compile(toShader(perlin(), { target: 'godot', name }))
})

test('far from the origin', (context) => check(context, fbm(simplex()), { precise: true }))

test('its own time, a texture and a table compile, and a mistake does not', async (context) => {
  const { compile } = await godot(context)
  const pixels = { width: 40, height: 40, data: new Array(1600).fill(0.5) }
  const field = add(animate(perlin()), component(image({ pixels })))
  const shader = toShader(field, { target: 'godot' })
  expect(shader.code).toMatch(/sampler2D[\s\S]*\bTIME\b/)
  await compile(shader)
  await compile(toShader(field, { target: 'godot', precise: true }))
  await expect(compile(toShader(field))).rejects.toThrow(/SHADER ERROR/)
})
