declare module '*.glsl' {
  const code: import('../compiler/packed.ts').PackedModule
  export default code
}

declare module 'glslify' {
  const glslify: { file(path: string): string }
  export default glslify
}

declare module '@mapbox/martini' {
  export default class Martini {
    constructor(side: number)
    createTile(heights: Float32Array): {
      getMesh(maxError: number): { vertices: Uint16Array; triangles: Uint32Array }
    }
  }
}

declare module 'virtual:descriptions' {
  const byKey: Readonly<Partial<Record<string, { description: string }>>>
  export default byKey
}

declare module 'gl-constants/1.0/numbers.js' {
  const names: Readonly<Record<number, string>>
  export default names
}

declare module '*?script' {
  const text: string
  export default text
}
