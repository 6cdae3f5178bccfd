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
  /** The shaders, keyed by `VERTEX_SHADER` or `FRAGMENT_SHADER`. */
  readonly shaders: ReadonlyMap<number, WebGLShader>
}

export interface Command {
  (props: DrawProps): void
  destroy(): void
}

/**
 * GL calls that regl makes and the proxy skips. They matter only to tests and blending, which are
 * switched off.
 */
const UNNEEDED =
  /^(blend|stencil|depth|cullFace|frontFace|lineWidth|polygonOffset|sampleCoverage|scissor|vertexAttrib4f)/

const skip = (): void => {}

/** Makes regl set its state again, since what it remembers of the context is no longer true. */
export const forgetState = (regl: createREGL.Regl): void => regl._refresh()

/** Returns the context of a regl instance, or false for any other value. */
export const contextOfRegl = (value: unknown): GL | false =>
  typeof value === 'function' && ((value as createREGL.Regl)._gl as GL)

/** Creates a regl instance. `gl` must be the proxy context, since some of its methods are replaced. */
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
 * Returns a command that draws a covering triangle with our program. The proxy makes regl believe that
 * it has just linked that program itself. regl cannot make float textures on WebGL 2, so samplers are
 * hidden from it: their names go into `samplers`, by texture unit, for the caller to bind.
 */
export function commandFor(
  regl: createREGL.Regl,
  { handle, fragment, shaders }: Linked,
  corner: createREGL.Buffer,
  uniforms: string[],
  samplers: string[],
): Command {
  const gl = contextOfRegl(regl) as GL
  const original = { ...gl }
  Object.assign(gl, {
    createProgram: () => handle,
    createShader: (type: number) => shaders.get(type),
    shaderSource: skip,
    compileShader: skip,
    attachShader: skip,
    linkProgram: skip,
    getActiveUniform(program: WebGLProgram, index: number) {
      const info = original.getActiveUniform(program, index)
      if (info?.type !== gl.SAMPLER_2D) return info
      original.useProgram(handle)
      original.uniform1i(
        original.getUniformLocation(handle, info.name),
        samplers.push(info.name) - 1,
      )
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
    Object.assign(gl, original)
  }
}
