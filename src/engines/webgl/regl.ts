/**
 * All that we do to regl beyond its documented use. It depends on the order of regl's own GL calls,
 * so package.json pins its exact version.
 *
 * regl sets state and uniforms, and draws. It knows only WebGL 1, compiles while the page waits,
 * and assumes that it owns the context. So it gets a proxy for the context, on which we answer
 * some calls ourselves.
 */
import createREGL from 'regl'
import type { GL } from './shared-context.ts'

export type Viewport = { x: number; y: number; width: number; height: number }

/** A sampler's value is a `WebGLTexture`. */
export type Uniforms = Record<string, unknown>

export type DrawProps = { viewport: Viewport; uniforms: Uniforms }

/** A program that we have linked. */
export interface Linked {
  readonly handle: WebGLProgram
  readonly fragment: string
  /** By their type. */
  readonly shaders: ReadonlyMap<number, WebGLShader>
}

export interface Command {
  (props: DrawProps): void
  destroy(): void
}

/** regl sets these, but they only matter to tests and blending, which we switch off. */
const UNNEEDED =
  /^(blend|stencil|depth|cullFace|frontFace|lineWidth|polygonOffset|sampleCoverage|scissor|vertexAttrib4f)/

const skip = (): void => {}

/** Makes regl set its state again, since what it remembers of the context is no longer true. */
export const forgetState = (regl: createREGL.Regl): void => regl._refresh()

/** The context of a regl instance, if that is what this is. */
export const contextOfRegl = (given: unknown): GL | false =>
  typeof given === 'function' && ((given as createREGL.Regl)._gl as GL)

/** `gl` is the proxy. */
export function openRegl(gl: GL): createREGL.Regl {
  for (const name in gl) if (UNNEEDED.test(name)) Object.assign(gl, { [name]: skip })
  try {
    return createREGL({ gl })
  } catch (error) {
    throw error instanceof EvalError
      ? new Error("regl needs eval. Allow 'unsafe-eval', or use noiseloom/webgpu.")
      : error
  }
}

/**
 * A command that draws a covering triangle with our program, which regl takes for one that it has
 * just linked. It cannot make float textures on WebGL 2, so it is not told of samplers: their names
 * go into `samplers`, by texture unit, for the caller to bind.
 */
export function commandFor(
  regl: createREGL.Regl,
  { handle, fragment, shaders }: Linked,
  corner: createREGL.Buffer,
  uniforms: string[],
  samplers: string[],
): Command {
  const gl = contextOfRegl(regl) as GL
  const own = { ...gl }
  Object.assign(gl, {
    createProgram: () => handle,
    createShader: (type: number) => shaders.get(type),
    shaderSource: skip,
    compileShader: skip,
    attachShader: skip,
    linkProgram: skip,
    getActiveUniform(program: WebGLProgram, index: number) {
      const info = own.getActiveUniform(program, index)
      if (info?.type !== gl.SAMPLER_2D) return info
      own.useProgram(handle)
      own.uniform1i(own.getUniformLocation(handle, info.name), samplers.push(info.name) - 1)
      return null
    },
  })
  try {
    return regl({
      // To regl these are only the keys of its caches.
      vert: fragment,
      frag: fragment,
      attributes: { corner },
      uniforms: Object.fromEntries(
        uniforms.map((name) => [name, (_: unknown, props: DrawProps) => props.uniforms[name]]),
      ),
      viewport: (_: unknown, props: DrawProps) => props.viewport,
      depth: { enable: false },
      count: 3,
    }) as unknown as Command
  } finally {
    Object.assign(gl, own)
  }
}
