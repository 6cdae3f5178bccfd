import { constant, fbm, fromJSON, param, rgba, simplex } from 'noiseloom'
import * as compat from 'noiseloom/compat'
import { createRenderer } from 'noiseloom/webgpu'
import { answersOf, overBounds, STEEP_MIDDLE } from '../support/entry-points.js'

const SIZE = 32
const land = (octaves = 3) => fbm(simplex({ seed: param('seed') }), { octaves })
const load = (graph) => fromJSON(graph, { nodes: compat })
const newCanvas = () =>
  Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE })
const newDevice = async () => (await navigator.gpu.requestAdapter()).requestDevice()

async function until(isSo) {
  while (!isSo()) await new Promise((resolve) => setTimeout(resolve, 5))
}

async function readBuffer(device, size, copy) {
  const buffer = device.createBuffer({
    size,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  })
  const encoder = device.createCommandEncoder()
  copy(encoder, buffer)
  device.queue.submit([encoder.finish()])
  await buffer.mapAsync(GPUMapMode.READ)
  return buffer.getMappedRange()
}

async function readTexture(device, texture) {
  const { width, height, depthOrArrayLayers: depth, format } = texture
  const Kind = format.endsWith('float') ? Float32Array : Uint8Array
  const [rowLength, bytesPerRow] = [width * format.search(/\d/), 1024]
  const bytes = await readBuffer(device, bytesPerRow * height * depth, (encoder, buffer) =>
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow, rowsPerImage: height }, [
      width,
      height,
      depth,
    ]),
  )
  return Array.from({ length: height * depth }, (_, row) => [
    ...new Kind(bytes, row * bytesPerRow, rowLength),
  ]).flat()
}

function canvasPixels(canvas) {
  const flat = new OffscreenCanvas(SIZE, SIZE).getContext('2d', { willReadFrequently: true })
  flat.drawImage(canvas, 0, 0)
  return [...flat.getImageData(0, 0, SIZE, SIZE).data]
}

let shared

export async function live(graph, { bounds, size, time }) {
  shared ??= await createRenderer()
  const target = shared.createTarget({ width: size, float: true })
  shared.draw(load(graph), { bounds, time, target })
  const pixels = await readTexture(shared.device, target.texture)
  target.dispose()
  return pixels.filter((_, place) => place % 4 === 0)
}

export async function drawOnCanvas(graph) {
  const canvas = newCanvas()
  const renderer = await createRenderer(canvas)
  renderer.draw(load(graph))
  const pixels = canvasPixels(canvas)
  renderer.dispose()
  return pixels
}

/** It runs in a task of the page's own, so that its policy holds. */
export const bake = (graph, options) =>
  new Promise((resolve) => setTimeout(resolve)).then(async () => {
    const violations = []
    addEventListener('securitypolicyviolation', ({ blockedURI }) => violations.push(blockedURI))
    const renderer = await createRenderer()
    const { data, ...rest } = await renderer.bake(load(graph), options)
    renderer.draw(load(graph), { target: renderer.createTarget({ width: 8 }), fade: true })
    await renderer.device.queue.onSubmittedWorkDone()
    renderer.dispose()
    return { ...rest, data: [...data], violations }
  })

/** Gives what a bake gives, and what `fill` leaves in a buffer and in a texture. The user's device outlives the renderer. */
export async function fillEachWay(graph, options, format) {
  const [device, field] = [await newDevice(), load(graph)]
  const renderer = await createRenderer(device)
  const { data, width, height, layers } = await renderer.bake(field, options)
  const buffer = device.createBuffer({
    size: data.byteLength + 4,
    usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC,
  })
  const texture = device.createTexture({
    size: [width, height, layers ?? 1],
    dimension: layers ? '3d' : '2d',
    format,
    usage: GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC,
  })
  await renderer.fill(field, buffer, options)
  await renderer.fill(field, texture, { bounds: options.bounds })
  renderer.dispose()
  const inBuffer = await readBuffer(device, buffer.size, (encoder, to) =>
    encoder.copyBufferToBuffer(buffer, 0, to, 0, buffer.size),
  )
  return {
    baked: [...data],
    inBuffer: [...new Float32Array(inBuffer)],
    inTexture: await readTexture(device, texture),
  }
}

export async function changeParams() {
  const device = await newDevice()
  const renderer = await createRenderer(device)
  const [field, target] = [land(), renderer.createTarget({ width: SIZE })]
  const pictures = new Set()
  let made = 0
  for (let seed = 0; seed < 20; seed++) {
    renderer.draw(field, { params: { seed }, target })
    pictures.add(`${await readTexture(device, target.texture)}`)
    device.createShaderModule = () => made++
  }
  return { made, pictures: pictures.size }
}

export async function changeGraph() {
  const renderer = await createRenderer()
  const target = renderer.createTarget({ width: SIZE })
  const look = async () => `${await readTexture(renderer.device, target.texture)}`
  const [first, second, third] = [land(1), land(2), land(4)]
  const steps = [[renderer.draw(first, { target }), await look()]]
  steps.push([renderer.draw(second, { target }), await look()])
  await renderer.prepare(second, { target })
  steps.push([undefined, await look()], [renderer.draw(second, { target }), await look()])
  await renderer.prepare(third, { target })
  return { steps, isPreparedDrawn: renderer.draw(third, { target }) }
}

export async function loseDevice(isTheirs) {
  const renderer = await createRenderer(isTheirs ? await newDevice() : undefined)
  const [field, target, first] = [land(), renderer.createTarget({ width: SIZE }), renderer.device]
  const buffer = first.createBuffer({ size: 64, usage: GPUBufferUsage.STORAGE })
  await renderer.fill(field, buffer, { width: 4 })
  renderer.draw(field, { target })
  const before = await readTexture(first, target.texture)
  const sumOf = async (options) =>
    (await renderer.bake(field, { width: 1024, ...options })).data.reduce((a, b) => a + b)
  const sums = [await sumOf({ onProgress: () => first.destroy() }), await sumOf()]
  const second = renderer.device
  second.destroy()
  await second.lost
  await null
  const drawnWhileLost = renderer.draw(field, { target })
  await until(() => renderer.device !== second)
  const after = await readTexture(renderer.device, target.texture)
  const refusal = await renderer.fill(field, buffer, { width: 4 }).catch(String)
  renderer.dispose()
  return { before, after, sums, drawnWhileLost, refusal, isNew: first !== second }
}

export async function shareCanvas() {
  const canvas = newCanvas()
  const [first, second] = [await createRenderer(canvas), await createRenderer(canvas)]
  const shownBy = (renderer, red) => renderer.draw(rgba(red, 0, 0, 1)) && canvasPixels(canvas)[0]
  const reds = [shownBy(first, 0.2)]
  first.dispose()
  reds.push(shownBy(second, 0.4))
  second.dispose()
  return reds
}

export async function drawOnceEach() {
  const renderer = await createRenderer()
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC
  async function lastOf(format, ...fields) {
    const target = renderer.device.createTexture({ size: [1, 1], format, usage })
    for (const field of fields) renderer.draw(field, { target })
    return readTexture(renderer.device, target)
  }
  const color = rgba(0.2, 0.4, 0.8, 0.6)
  const pixels = [
    await lastOf('r32float', constant(1), constant(2)),
    await lastOf('rgba8unorm', color),
    await lastOf('rgba8unorm-srgb', color),
  ]
  renderer.dispose()
  return pixels
}

export async function reuseParams() {
  const [renderer, params] = [await createRenderer(), {}]
  const bakes = [1, 2].map((value) =>
    renderer.bake(param('p'), { width: 1, params: Object.assign(params, { p: value }) }),
  )
  const values = (await Promise.all(bakes)).map(({ max }) => max)
  renderer.dispose()
  return values
}

export async function mistakes() {
  const [renderer, other] = [await createRenderer(), await newDevice()]
  const { device } = renderer
  const buffer = (on, size, usage = GPUBufferUsage.STORAGE) => on.createBuffer({ size, usage })
  const texture = (format, usage) => device.createTexture({ size: [4, 4], format, usage })
  const used = newCanvas()
  used.getContext('2d')
  const attempts = [
    () => createRenderer('#canvas'),
    () => createRenderer(newDevice()),
    () => createRenderer(used),
    async () => (await createRenderer(new OffscreenCanvas(99999, 1))).draw(land()),
    () => renderer.draw(land()),
    () => renderer.draw(land(), { target: texture('rgba8unorm', GPUTextureUsage.COPY_DST) }),
    () => renderer.fill(land(), buffer(device, 60), { width: 4 }),
    () => renderer.fill(land(), texture('rgba8unorm', GPUTextureUsage.COPY_DST)),
    () => renderer.fill(land(), buffer(other, 64), { width: 4 }),
    () => renderer.fill(land(), new Float32Array(16), { width: 4 }),
    () => renderer.dispose() ?? renderer.bake(land()),
  ]
  const messages = []
  for (const attempt of attempts) messages.push(await Promise.resolve().then(attempt).catch(String))
  return messages
}

export async function answersOfRenderer() {
  const renderer = await createRenderer()
  const answers = await answersOf(overBounds(renderer.bake))
  const { field, options } = STEEP_MIDDLE
  const alone = await renderer.bake(field, options)
  // Five channels take two passes.
  const { steep } = await renderer.bake({ steep: field, tint: rgba(0, 0, 0, 1) }, options)
  renderer.dispose()
  return { answers, volumes: [[...alone.data], [...steep.data]] }
}
