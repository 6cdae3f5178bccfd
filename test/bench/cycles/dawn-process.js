/**
 * Has Dawn build each compute shader in the JSON list on its input, and print it as SPIR-V assembly.
 * It is a process of its own, since Dawn prints from native code and takes its driver from the environment.
 */
import { readFileSync } from 'node:fs'
import { create } from 'webgpu'

// Dawn shuts down if this object is garbage-collected.
globalThis.gpu = create(['backend=vulkan', 'enable-dawn-features=dump_shaders'])
const adapter = await globalThis.gpu.requestAdapter()
const device = await adapter.requestDevice()
for (const code of JSON.parse(readFileSync(0, 'utf8'))) {
  const module = device.createShaderModule({ code })
  await device.createComputePipelineAsync({ layout: 'auto', compute: { module } })
}
device.destroy()
process.exit()
