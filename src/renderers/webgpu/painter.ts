/** Draws a live frame with WebGPU, from one anchor at its centre. */

import { type Anchored, withOwnTable } from '../../compiler/anchor.ts'
import { BUFFER, type Device, STAGE } from '../../engines/webgpu/device.ts'
import {
  anchored,
  Bindings,
  FIELD,
  fieldModule,
  type Module,
  paddedCode,
  type TableType,
  throwRefusal,
  UNIFORM_ROWS,
  uploadTables,
} from '../../engines/webgpu/program.ts'
import { type Compiled, compile } from '../../graph/lower.ts'
import { pointOf } from '../../jobs/job.ts'
import { type Frame, type Subject, stripsOf } from '../frame.ts'
import type { GpuDestination } from './targets.ts'

interface Picture extends Module {
  readonly program: Anchored
  readonly tableType: TableType
}

const VIEW = [
  'struct View { middle: vec2f, stride: vec2f, low: f32, scale: f32, premultiplies: f32, decodes: f32 }',
  '@group(0) @binding(1) var<uniform> VIEW: View;',
]

function writePicture({ main }: Compiled): Picture {
  const program = anchored(main)
  const tableType = program.rows <= UNIFORM_ROWS ? 'uniform' : 'read-only-storage'
  const fn = withOwnTable(program.shader)
  const { code, textures } = fieldModule(fn, VIEW, tableType)
  const value = `(${FIELD}((at.xy - VIEW.middle) * VIEW.stride) - VIEW.low) * VIEW.scale`
  const entries = `@vertex fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(vec2f(vec2u(corner & 1, corner >> 1)) * 4 - 1, 0, 1);
}
@fragment fn paint(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let pixel = ${paddedCode(fn, value)};
  let shown = saturate(pixel);
  let light = select(pow((shown.rgb + 0.055) / 1.055, vec3f(2.4)), shown.rgb / 12.92, shown.rgb <= vec3f(0.04045));
  let straight = select(pixel, vec4f(light, shown.a), VIEW.decodes > 0);
  return select(straight, vec4f(shown.rgb, 1) * shown.a, VIEW.premultiplies > 0);
}`
  return { code: `${code}\n${entries}\n`, textures, program, tableType }
}

const pictures = new WeakMap<Compiled, Picture>()

function pictureOf({ field, settings }: Subject): Picture {
  const compiled = compile(field, 2, settings)
  if (!pictures.has(compiled)) pictures.set(compiled, writePicture(compiled))
  return pictures.get(compiled) as Picture
}

/** A field's pipeline for one format of texture. */
export class Brush {
  /** Set once a draw need not wait for the compiler. */
  pipeline?: GPURenderPipeline
  failure?: Error
  readonly bindings: Bindings
  private compiling?: Promise<void>
  private readonly device: Device
  private readonly descriptor: GPURenderPipelineDescriptor

  constructor(device: Device, { code, textures, tableType }: Picture, format: GPUTextureFormat) {
    const module = device.gpu.createShaderModule({ code })
    this.device = device
    this.bindings = new Bindings(device, STAGE.fragment, [tableType, 'uniform'], textures.length)
    this.descriptor = {
      layout: this.bindings.layout,
      vertex: { module },
      fragment: { module, targets: [{ format }] },
    }
  }

  /** Compiles the pipeline in the background. */
  compile(): Promise<void> {
    const { device, descriptor } = this
    this.compiling ??= this.pipeline
      ? Promise.resolve()
      : device
          .settled(
            device.gpu
              .createRenderPipelineAsync(descriptor)
              .catch((error) => throwRefusal(descriptor.vertex.module, error)),
          )
          .then((pipeline) => {
            this.pipeline = pipeline
          })
    this.compiling.catch((error) => this.fail(error))
    return this.compiling
  }

  /** Returns the pipeline at once, and the GPU waits for it to compile. If that fails, the next draw throws. */
  compileNow(): GPURenderPipeline {
    const { device, descriptor } = this
    if (!this.pipeline)
      device
        .checked(() => {
          this.pipeline = device.gpu.createRenderPipeline(descriptor)
        })
        .catch((error) => this.fail(error))
    return this.pipeline as GPURenderPipeline
  }

  private fail(error: Error): void {
    if (!this.device.isLost) this.failure = error
  }
}

/** Returns the cached brush for a subject and a format. Throws if the device has refused its shader. */
export function brushFor(device: Device, subject: Subject, format: GPUTextureFormat): Brush {
  const picture = pictureOf(subject)
  const brush = device.pipeline(
    `${format} ${picture.code}`,
    () => new Brush(device, picture, format),
  )
  if (brush.failure) throw brush.failure
  return brush
}

/** Draws a frame. Row 0 of the grid goes to the top of the texture. */
export function paint(device: Device, frame: Frame, destination: GpuDestination): void {
  const { field, settings, grid, range } = frame
  const { width, height } = grid
  const { params } = compile(field, 2, settings)
  const picture = pictureOf(frame)
  const brush = brushFor(device, frame, destination.format)
  const [i, j] = [width >> 1, height >> 1]
  const lowAndScale = [range[0], 1 / (range[1] - range[0])]
  const view = Float32Array.of(
    i + 0.5,
    j + 0.5,
    grid.stepX,
    grid.stepY,
    ...lowAndScale,
    destination.isPremultiplied ? 1 : 0,
    // An sRGB format encodes what the shader outputs. Our colours are sRGB already, so the shader
    // decodes them first.
    +destination.format.endsWith('srgb'),
  )
  const buffers = [
    uploadTables(device, picture, [pointOf(grid, i, j)], params.inputs(settings)),
    device.upload('view', view.buffer, BUFFER.uniform),
  ]
  const pipeline = brush.compileNow()
  const texture = destination.textureOn(device)
  const attachment = texture.createView({ dimension: '2d', mipLevelCount: 1, arrayLayerCount: 1 })
  for (const strip of stripsOf(frame))
    device.submit((encoder) => {
      const pass = encoder.beginRenderPass({
        colorAttachments: [
          { view: attachment, loadOp: strip.y > 0 ? 'load' : 'clear', storeOp: 'store' },
        ],
      })
      pass.setPipeline(pipeline)
      brush.bindings.bind(pass, buffers, picture.textures)
      pass.setScissorRect(0, strip.y, width, strip.height)
      pass.draw(3)
      pass.end()
    })
}
