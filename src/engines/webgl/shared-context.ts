/**
 * Lets us use a context that belongs to someone else. Calls go through a proxy that notes how
 * to undo each change of state, so the owner, and any library that caches state for them, finds
 * everything as it was.
 */

export type GL = WebGL2RenderingContext

/**
 * Maps each GL call that changes state to a function that returns the arguments that would restore the
 * present state.
 */
function currentArguments(gl: GL): Partial<Record<string, (first: number) => unknown[]>> {
  const get = (name: number): never => gl.getParameter(name) as never
  const bindings = {
    [gl.TEXTURE_2D]: gl.TEXTURE_BINDING_2D,
    [gl.TEXTURE_CUBE_MAP]: gl.TEXTURE_BINDING_CUBE_MAP,
    [gl.ARRAY_BUFFER]: gl.ARRAY_BUFFER_BINDING,
    [gl.ELEMENT_ARRAY_BUFFER]: gl.ELEMENT_ARRAY_BUFFER_BINDING,
    [gl.PIXEL_PACK_BUFFER]: gl.PIXEL_PACK_BUFFER_BINDING,
    [gl.PIXEL_UNPACK_BUFFER]: gl.PIXEL_UNPACK_BUFFER_BINDING,
    [gl.FRAMEBUFFER]: gl.FRAMEBUFFER_BINDING,
    [gl.READ_FRAMEBUFFER]: gl.READ_FRAMEBUFFER_BINDING,
  } as Record<number, number>
  const binding = (target: number): unknown[] => [target, get(bindings[target])]
  return {
    bindTexture: binding,
    bindBuffer: binding,
    bindFramebuffer: binding,
    bindSampler: (unit) => [unit, get(gl.SAMPLER_BINDING)],
    pixelStorei: (name) => [name, get(name)],
    activeTexture: () => [get(gl.ACTIVE_TEXTURE)],
    useProgram: () => [get(gl.CURRENT_PROGRAM)],

    colorMask: () => [...(get(gl.COLOR_WRITEMASK) as boolean[])],
    viewport: () => [...(get(gl.VIEWPORT) as Int32Array)],
  }
}

export interface StateGuard {
  /** The proxy context. Changes made through it outside `during` are not undone. */
  readonly gl: GL
  /** Runs `work`, then undoes its changes of state. May be nested. */
  during<T>(work: () => T): T
  end(): void
}

/**
 * Wraps a context in the proxy. Reading some state waits for the GPU, so state is restored only if the
 * context is shared.
 */
export function guardState(real: GL, isShared: boolean): StateGuard {
  const methods = real as unknown as Record<string, (...args: unknown[]) => unknown>
  const readers = currentArguments(real)
  /** The function that restores each piece of state that has changed. Undefined outside `during`. */
  let undo: Map<string, () => void> | undefined

  /** Records how to undo a call, unless that state was already recorded. `first` is the call's first argument. */
  function remember(name: string, first: number): void {
    if (name === 'bindFramebuffer' && first === real.FRAMEBUFFER && real.READ_FRAMEBUFFER) {
      remember(name, real.READ_FRAMEBUFFER)
    }
    const reader = readers[name]
    // A texture binding belongs to the active texture unit, so the unit must be restored too.
    const unit = name === 'bindTexture' ? real.getParameter(real.ACTIVE_TEXTURE) : 0
    if (unit) remember('activeTexture', unit)
    const key = reader ? `${name} ${reader.length && first} ${unit}` : `switch ${first}`
    if (undo?.has(key)) return
    const setter = reader ? name : real.isEnabled(first) ? 'enable' : 'disable'
    const args = reader ? reader(first) : [first]
    undo?.set(key, () => {
      if (unit) real.activeTexture(unit)
      methods[setter](...args)
    })
  }

  const proxy: Record<string, unknown> = {}
  for (const name in methods) {
    const member = methods[name]
    if (typeof member !== 'function') proxy[name] = member
    else if (!readers[name] && name !== 'enable' && name !== 'disable') {
      proxy[name] = (...args: unknown[]) => methods[name](...args)
    } else {
      proxy[name] = (...args: unknown[]) => {
        if (undo && isShared && !real.isContextLost()) remember(name, args[0] as number)
        methods[name](...args)
      }
    }
  }

  // A vertex array of our own holds every attribute setting at once.
  const extension =
    'createVertexArray' in methods ? null : real.getExtension('OES_vertex_array_object')
  const vertexArray = extension ? extension.createVertexArrayOES() : real.createVertexArray()
  const vertexArrayBinding = extension
    ? extension.VERTEX_ARRAY_BINDING_OES
    : real.VERTEX_ARRAY_BINDING
  const bindVertexArray = (array: WebGLVertexArrayObject | null): void =>
    extension ? extension.bindVertexArrayOES(array) : real.bindVertexArray(array)

  return {
    gl: proxy as unknown as GL,
    during(work) {
      if (undo) return work()
      const previousArray = real.getParameter(vertexArrayBinding)
      const steps = new Map([['vertex array', () => bindVertexArray(previousArray)]])
      undo = steps
      bindVertexArray(vertexArray)
      try {
        return work()
      } finally {
        undo = undefined
        for (const step of [...steps.values()].reverse()) step()
      }
    },
    end: () =>
      extension ? extension.deleteVertexArrayOES(vertexArray) : real.deleteVertexArray(vertexArray),
  }
}
