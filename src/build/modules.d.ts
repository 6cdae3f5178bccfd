// Types for the imports that the build's plugins provide, and for packages that ship none.

declare module '*.glsl' {
  const code: () => import('../compiler/program.ts').Fn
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

declare module '*?script' {
  const text: string
  export default text
}
