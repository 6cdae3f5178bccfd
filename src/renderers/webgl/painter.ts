/** Draws a live frame with WebGL, from one anchor at its centre. */

import { withOwnTable } from '../../compiler/anchor.ts'
import { unroll } from '../../compiler/unroll.ts'
import { type Device, type DeviceTraits, perDevice } from '../../engines/webgl/device.ts'
import {
  anchorFor,
  type DeviceProgram,
  FIELD,
  tableCode,
  tableUniforms,
} from '../../engines/webgl/uniforms.ts'
import { type Compiled, compile } from '../../graph/lower.ts'
import { pointOf } from '../../jobs/job.ts'
import { shaderModule } from '../../languages/module.ts'
import { pixelCode } from '../../languages/pixel.ts'
import { type Frame, type Subject, stripsOf } from '../frame.ts'

/** The most operations in a program whose loops are unrolled. A larger one would compile too slowly. */
const MOST_UNROLLED = 6000

const PREMULTIPLY =
  'if (premultiplies) PIXEL.rgb = clamp(PIXEL.rgb, 0.0, 1.0) * clamp(PIXEL.a, 0.0, 1.0);'

interface Picture {
  readonly program: DeviceProgram
  readonly shader: string
}

function pictureShader(device: DeviceTraits, program: DeviceProgram): string {
  const { isWebGL2, language } = device
  const fn = withOwnTable(program.shader)
  const declarations = [
    isWebGL2 ? 'out vec4 PIXEL;' : '#define PIXEL gl_FragColor',
    'uniform vec2 middle, stride, levels;\nuniform bool premultiplies;',
  ]
  const value = `(${FIELD}((gl_FragCoord.xy - middle) * stride) - levels.x) * levels.y`
  return `${isWebGL2 ? '#version 300 es\n' : ''}${shaderModule(fn, { language, name: FIELD, table: tableCode(program, language), textures: program.textures, declarations })}
void main() {
  PIXEL = ${pixelCode(fn.result.type, value)};
  ${fn.result.type === 'vec4' ? PREMULTIPLY : ''}
}`
}

/**
 * Software drivers check the bounds of every uniform that they read, which doubles a frame's time,
 * so they get the table as flat varyings. Those would make ANGLE on Metal rewrite each draw's indices.
 */
function programFor(device: DeviceTraits, { main, cost }: Compiled): DeviceProgram {
  const { isWebGL2, renderer, varyingRows } = device
  const isSoftware = /llvmpipe|swiftshader/i.test(renderer)
  const unrolled = isWebGL2 && isSoftware && cost.work <= MOST_UNROLLED && unroll(main)
  const program = anchorFor(device, unrolled || main, 'one')
  const fits = !program.inTexture && program.rows < varyingRows
  return { ...program, isVarying: !!unrolled && fits }
}

export function writePicture(device: DeviceTraits, compiled: Compiled): Picture {
  const program = programFor(device, compiled)
  return { program, shader: pictureShader(device, program) }
}

const pictures = perDevice(() => new WeakMap<Compiled, Picture>())

export function pictureOf(device: Device, { field, settings }: Subject): Picture {
  const compiled = compile(field, 2, settings)
  if (!pictures(device).has(compiled))
    pictures(device).set(compiled, writePicture(device, compiled))
  return pictures(device).get(compiled) as Picture
}

/**
 * Draws a frame. Row 0 of the grid goes to the top of the canvas, or to row 0 of a texture. Call it
 * inside `device.use`.
 */
export function paint(device: Device, frame: Frame, framebuffer: WebGLFramebuffer | null): void {
  const { field, settings, grid, range } = frame
  const { width, height } = grid
  const { params } = compile(field, 2, settings)
  const { program, shader } = pictureOf(device, frame)
  const [i, j] = [width >> 1, height >> 1]
  const attributes = device.gl.getContextAttributes()
  const uniforms = {
    ...tableUniforms(device, program, [pointOf(grid, i, j)], params.inputs(settings)),
    middle: [i + 0.5, framebuffer ? j + 0.5 : height - j - 0.5],
    stride: [grid.stepX, framebuffer ? grid.stepY : -grid.stepY],
    levels: [range[0], 1 / (range[1] - range[0])],
    premultiplies: !framebuffer && !!attributes?.alpha && !!attributes.premultipliedAlpha,
  }
  for (const strip of stripsOf(frame)) {
    if (strip.y > 0) device.gl.flush()
    device.draw(shader, framebuffer, { x: 0, y: strip.y, width, height: strip.height }, uniforms)
  }
}
