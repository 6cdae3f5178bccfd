import { plainShader } from '../support/gl.js'

export const drawGlsl = (fragment, size, uniforms, textures) =>
  plainShader(fragment)(
    size,
    uniforms,
    Object.fromEntries(
      Object.entries(textures).map(([name, map]) => [
        name,
        { ...map, data: Float32Array.from(map.data) },
      ]),
    ),
  )

let opening

async function openDevice() {
  return (await navigator.gpu.requestAdapter()).requestDevice()
}

/** Runs a snippet in a compute shader. `numbers` fill its uniform buffer. */
export async function runWgsl(snippet, size, view, numbers, textures) {
  opening ??= openDevice()
  const device = await opening
  const module = device.createShaderModule({
    code: `${snippet}
      @group(0) @binding(0) var<storage, read_write> out: array<f32>;
      @group(0) @binding(1) var<uniform> view: vec4f;
      @compute @workgroup_size(4, 4) fn main(@builtin(global_invocation_id) id: vec3u) {
        out[id.y * ${size} + id.x] = field(view.xy + vec2f(id.xy) * view.zw);
      }`,
  })
  const { messages } = await module.getCompilationInfo()
  if (messages.length)
    throw new Error(`${messages[0].message} in: ${snippet.split('\n')[messages[0].lineNum - 1]}`)
  const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } })

  const { STORAGE, UNIFORM, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage
  const [out, read] = [STORAGE | COPY_SRC, MAP_READ | COPY_DST].map((usage) =>
    device.createBuffer({ size: 4 * size * size, usage }),
  )
  function uniform(values) {
    const buffer = device.createBuffer({ size: 4 * values.length, usage: UNIFORM | COPY_DST })
    device.queue.writeBuffer(buffer, 0, Float32Array.from(values))
    return { buffer }
  }
  function map({ width, height, data }) {
    const texture = device.createTexture({
      size: [width, height],
      format: 'rgba32float',
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    })
    device.queue.writeTexture({ texture }, Float32Array.from(data), { bytesPerRow: 16 * width }, [
      width,
      height,
    ])
    return texture.createView()
  }
  const groups = [
    [{ buffer: out }, uniform(view)],
    [numbers.length > 0 && uniform(numbers), ...Object.values(textures).map(map)],
  ]
  const encoder = device.createCommandEncoder()
  const pass = encoder.beginComputePass()
  pass.setPipeline(pipeline)
  for (const [group, resources] of groups.entries()) {
    const entries = resources.flatMap((resource, binding) =>
      resource ? [{ binding, resource }] : [],
    )
    if (entries.length)
      pass.setBindGroup(
        group,
        device.createBindGroup({ layout: pipeline.getBindGroupLayout(group), entries }),
      )
  }
  pass.dispatchWorkgroups(size / 4, size / 4)
  pass.end()
  encoder.copyBufferToBuffer(out, 0, read, 0, out.size)
  device.queue.submit([encoder.finish()])
  await read.mapAsync(GPUMapMode.READ)
  return [...new Float32Array(read.getMappedRange())]
}
