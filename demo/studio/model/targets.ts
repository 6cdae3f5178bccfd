/** For each shader target: its file's ending, and a short example of its use. The function is called `land`. */

export const FUNCTION = 'land'

interface Target {
  readonly ending: string
  /** `value` is the language's type for what the function gives. */
  example(file: string, value: string): string
}

export const valueType = (channels: number): string => (channels > 1 ? `vec${channels}` : 'float')

const glsl =
  (head: string, input: string): Target['example'] =>
  (file, value) =>
    `${head}// Paste ${file} here.\n${input} vec2 place;\nvoid main() {\n  ${value} value = land(place);\n}`

export const TARGETS = {
  glsl300: { ending: 'glsl', example: glsl('#version 300 es\n', 'in') },
  glsl100: { ending: 'glsl', example: glsl('', 'varying') },
  wgsl: {
    ending: 'wgsl',
    example: (file) =>
      `// Paste ${file} here.\n@fragment fn main(@location(0) place: vec2f) -> @location(0) vec4f {\n  let value = land(place);\n  return vec4f(1.0);\n}`,
  },
  hlsl: {
    ending: 'hlsl',
    example: (file, value) =>
      `#include "${file}"\nfloat4 main(float2 place : TEXCOORD0) : SV_Target {\n  ${value.replace('vec', 'float')} value = land(place);\n  return 1.0;\n}`,
  },
  three: {
    ending: 'glsl',
    example: (file) =>
      `import code from './${file}?raw'\nmaterial.onBeforeCompile = (shader) => {\n  const raised = '#include <begin_vertex>\\ntransformed.y += land(position.xz);'\n  shader.vertexShader = code + shader.vertexShader.replace('#include <begin_vertex>', raised)\n}`,
  },
  regl: {
    ending: 'glsl',
    example: (file) =>
      `import code from './${file}?raw'\nconst frag = code + 'varying vec2 place; void main() { gl_FragColor = vec4(land(place)); }'\nconst draw = regl({ ...yourQuad, frag })`,
  },
  glslify: {
    ending: 'glsl',
    example: (file, value) =>
      `#pragma glslify: land = require(./${file})\nin vec2 place;\nvoid main() {\n  ${value} value = land(place);\n}`,
  },
  shadertoy: {
    ending: 'glsl',
    example: (file) =>
      `// ${file} is a whole program.\n// Paste it over the Image tab of a new shader.`,
  },
  godot: {
    ending: 'gdshaderinc',
    example: (file) =>
      `shader_type spatial;\n#include "res://${file}"\nvoid vertex() {\n  VERTEX.y += land(VERTEX.xz);\n}`,
  },
  unity: {
    ending: 'hlsl',
    example: (file) =>
      `// In Shader Graph, add a Custom Function node.\n// Type: File. Source: ${file}. Name: land.\n// Give it a Vector 2 input, and one output.`,
  },
  unreal: {
    ending: 'ush',
    example: (file) =>
      `// Put ${file} in a plugin's Shaders folder, and add a Custom node.\n// Include File Paths: /Plugin/Name/${file}. Input: Position. Code:\nreturn land_Custom(Position);`,
  },
} satisfies Record<string, Target>

export type TargetName = keyof typeof TARGETS
