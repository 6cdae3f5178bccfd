declare module '*.glsl' {
  const code: import('../../compiler/packed.ts').PackedModule
  export default code
}

declare module 'glslify' {
  const glslify: { file(path: string): string }
  export default glslify
}
