/** A field as WGSL, with its bindings. Group 0 has our own buffers, the table first, and group 1 the field's textures. */
import { type Anchored, anchor } from '../../compiler/anchor.ts'
import { type Fn, sizeOf } from '../../compiler/program.ts'
import { fillTable } from '../../compiler/uniform-layout.ts'
import { type OwnTexture, shaderModule } from '../../languages/module.ts'
import { lanesCode } from '../../languages/uniform-table.ts'
import { WGSL } from '../../languages/wgsl.ts'
import { shaderRefused } from '../gpu-common/device-errors.ts'
import { BUFFER, type Device, STAGE } from './device.ts'

/** The name of the field's function. */
export const FIELD = 'field'

export const anchored = (main: Fn, inline = false): Anchored =>
  anchor(main, { wordLanes: 1, inline })

/**
 * The table rows that fit in the 16 KiB of uniforms that every device allows. Uniforms are read faster
 * than storage: three times as fast on llvmpipe.
 */
export const UNIFORM_ROWS = 1024

export interface Module {
  readonly code: string
  readonly textures: readonly OwnTexture[]
}

export type TableType = 'uniform' | 'read-only-storage'

export function fieldModule(fn: Fn, declarations: string[], tableType: TableType): Module {
  const textures: Record<string, OwnTexture> = {}
  const table =
    tableType === 'uniform'
      ? `<uniform> TABLE: array<vec4u, ${UNIFORM_ROWS}>`
      : '<storage> TABLE: array<vec4u>'
  const code = shaderModule(fn, {
    language: WGSL,
    name: FIELD,
    textures,
    declarations,
    table: {
      declarations: [`@group(0) @binding(0) var${table};`],
      load(row, lane, type) {
        const words = `TABLE[${row}]${lanesCode(lane, type)}`
        return type === 'uint' ? words : `bitcast<${WGSL.typeName(type)}>(${words})`
      },
    },
  })
  return { code, textures: Object.values(textures) }
}

/** The field's value as a `vec4f`. A scalar becomes grey, and a vector's components become channels. */
export function paddedCode({ result }: Fn, value: string): string {
  const parts = [`vec3f(${value}), 1`, `${value}, 0, 1`, `${value}, 1`, value]
  return `vec4f(${parts[sizeOf(result.type) - 1]})`
}

/** Computes and uploads the anchors' uniform tables, concatenated, for the work that is submitted next. */
export function uploadTables(
  device: Device,
  { program, tableType }: { readonly program: Anchored; readonly tableType: TableType },
  anchors: number[][],
  inputs: readonly number[],
): GPUBufferBinding {
  const table = new Float32Array(4 * (program.rows * anchors.length || 1))
  for (const [index, point] of anchors.entries())
    fillTable(table, index * program.rows, program, point, inputs)
  return tableType === 'uniform'
    ? device.upload('uniform tables', table.buffer, BUFFER.uniform, 16 * UNIFORM_ROWS)
    : device.upload('tables', table.buffer, BUFFER.storage)
}

/**
 * A pipeline's bind group layouts. They are explicit, since an automatic layout would omit what a
 * shader does not use.
 */
export class Bindings {
  readonly layout: GPUPipelineLayout
  private readonly device: Device
  private readonly groups: GPUBindGroupLayout[]

  constructor(
    device: Device,
    visibility: number,
    buffers: GPUBufferBindingType[],
    textures: number,
  ) {
    const texture = { sampleType: 'unfilterable-float' } as const
    this.device = device
    this.groups = [
      buffers.map((type, binding) => ({ binding, visibility, buffer: { type } })),
      Array.from({ length: textures }, (_, slot) => ({ binding: slot + 1, visibility, texture })),
    ].map((entries) => device.gpu.createBindGroupLayout({ entries }))
    this.layout = device.gpu.createPipelineLayout({ bindGroupLayouts: this.groups })
  }

  bind(
    pass: GPUBindingCommandsMixin,
    buffers: GPUBufferBinding[],
    textures: readonly OwnTexture[],
  ): void {
    const views = textures.map((texture) => this.device.texture(texture).createView())
    for (const [group, resources] of [buffers, views].entries()) {
      const entries = resources.map((resource, slot) => ({ binding: slot + group, resource }))
      pass.setBindGroup(
        group,
        this.device.gpu.createBindGroup({ layout: this.groups[group], entries }),
      )
    }
  }
}

/** Throws the shader compiler's own message. A pipeline's error says only that its module is invalid. */
export async function throwRefusal(module: GPUShaderModule, error: Error): Promise<never> {
  const { messages } = await module.getCompilationInfo()
  throw shaderRefused((messages.find(({ type }) => type === 'error') ?? error).message)
}

export interface Compute {
  /** Submits `across` × `down` workgroups. */
  dispatch(
    buffers: GPUBufferBinding[],
    textures: readonly OwnTexture[],
    across: number,
    down?: number,
  ): void
}

export function compileCompute(
  device: Device,
  { code, textures }: Module,
  buffers: GPUBufferBindingType[],
): Promise<Compute> {
  return device.pipeline(code, async () => {
    const bindings = new Bindings(device, STAGE.compute, buffers, textures.length)
    const compute = { module: device.gpu.createShaderModule({ code }) }
    const pipeline = await device.settled(
      device.gpu
        .createComputePipelineAsync({ layout: bindings.layout, compute })
        .catch((error) => throwRefusal(compute.module, error)),
    )
    return {
      dispatch: (boundBuffers, boundTextures, across, down) =>
        device.submit((encoder) => {
          const pass = encoder.beginComputePass()
          pass.setPipeline(pipeline)
          bindings.bind(pass, boundBuffers, boundTextures)
          pass.dispatchWorkgroups(across, down)
          pass.end()
        }),
    } satisfies Compute
  })
}
