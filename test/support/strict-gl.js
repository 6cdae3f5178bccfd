/**
 * `beStrict` holds the page's WebGL 2 to the least that the specification promises, and to what
 * Apple's older GPUs give. It reports those limits, and throws at anything beyond them.
 */
const GL = WebGL2RenderingContext
const LIMITS = {
  [GL.MAX_TEXTURE_SIZE]: 2048,
  [GL.MAX_RENDERBUFFER_SIZE]: 2048,
  [GL.MAX_TEXTURE_IMAGE_UNITS]: 16,
  [GL.MAX_COMBINED_TEXTURE_IMAGE_UNITS]: 32,
  [GL.MAX_FRAGMENT_UNIFORM_VECTORS]: 224,
  [GL.MAX_VERTEX_UNIFORM_VECTORS]: 256,
  [GL.MAX_VARYING_VECTORS]: 15,
  [GL.MAX_DRAW_BUFFERS]: 4,
  [GL.MAX_COLOR_ATTACHMENTS]: 4,
}
const UNMASKED_RENDERER = 0x9246
/** ANGLE's limit on Metal, for the A10 and older. */
const MOST_BITS_A_PIXEL = 256

function demand(isMet, what) {
  if (!isMet) throw new Error(`Beyond a strict device: ${what}`)
}

/** Each gets the context, a function that makes the real call, and the arguments. */
const replacements = new Map()
const replace = (name, replacement) => replacements.set(name, replacement)

replace('getParameter', (_, real, name) =>
  name === UNMASKED_RENDERER ? 'A strict GPU' : (LIMITS[name] ?? real()),
)

replace('shaderSource', (_, real, _shader, source) => {
  demand(!/^flat /m.test(source), 'a flat varying, which is slow on Metal')
  real()
})

const [bitsOf, attached] = [new WeakMap(), new WeakMap()]

replace('texImage2D', (gl, real, target, _level, format, width, height) => {
  demand(Math.max(width, height) <= LIMITS[GL.MAX_TEXTURE_SIZE], `a texture of ${width}×${height}`)
  if (target === GL.TEXTURE_2D)
    bitsOf.set(gl.getParameter(GL.TEXTURE_BINDING_2D), format === GL.RGBA32F ? 128 : 32)
  real()
})

replace('framebufferTexture2D', (gl, real, _target, attachment, _kind, texture) => {
  const [framebuffer, slot] = [
    gl.getParameter(GL.FRAMEBUFFER_BINDING),
    attachment - GL.COLOR_ATTACHMENT0,
  ]
  demand(slot < LIMITS[GL.MAX_COLOR_ATTACHMENTS], `attachment ${slot}`)
  attached.set(framebuffer, { ...attached.get(framebuffer), [slot]: bitsOf.get(texture) })
  real()
})

const fits = (gl) =>
  Object.values(attached.get(gl.getParameter(GL.FRAMEBUFFER_BINDING)) ?? {}).reduce(
    (sum, bits) => sum + bits,
    0,
  ) <= MOST_BITS_A_PIXEL

replace('checkFramebufferStatus', (gl, real) => (fits(gl) ? real() : GL.FRAMEBUFFER_UNSUPPORTED))

function checkProgram(gl, program) {
  const uniforms = Array.from(
    { length: gl.getProgramParameter(program, GL.ACTIVE_UNIFORMS) },
    (_, index) => gl.getActiveUniform(program, index),
  )
  const count = (isSampler) =>
    uniforms.reduce(
      (sum, { type, size }) => sum + (isSampler === (type === GL.SAMPLER_2D) && size),
      0,
    )
  demand(count(true) <= LIMITS[GL.MAX_TEXTURE_IMAGE_UNITS], `${count(true)} samplers`)
  demand(count(false) <= LIMITS[GL.MAX_FRAGMENT_UNIFORM_VECTORS], `${count(false)} uniform vectors`)
}

replace('drawArrays', (gl, real) => {
  demand(fits(gl), `over ${MOST_BITS_A_PIXEL} bits a pixel`)
  checkProgram(gl, gl.getParameter(GL.CURRENT_PROGRAM))
  real()
})

export function beStrict() {
  for (const [name, replacement] of replacements) {
    const real = GL.prototype[name]
    GL.prototype[name] = function (...args) {
      return replacement(this, () => real.apply(this, args), ...args)
    }
  }
}
