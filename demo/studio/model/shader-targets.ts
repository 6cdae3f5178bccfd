/**
 * For each shader target: its file extension, and a short example that calls the exported function,
 * `land`.
 */

export const FUNCTION_NAME = 'land'

interface Target {
  readonly extension: string
  /** `value` is the GLSL type that the function returns. */
  example(file: string, value: string): string
}

export const valueType = (channels: number): string => (channels > 1 ? `vec${channels}` : 'float')

const heightOf = (point: string, value: string): string =>
  `land(${point})${value === 'float' ? '' : '.x'}`

const glsl =
  (head: string, input: string): Target['example'] =>
  (file, value) =>
    `${head}// Paste ${file} here.\n${input} vec2 place;\nvoid main() {\n  ${value} value = land(place);\n}`

export const TARGETS = {
  glsl300: { extension: 'glsl', example: glsl('#version 300 es\n', 'in') },
  glsl100: { extension: 'glsl', example: glsl('', 'varying') },
  wgsl: {
    extension: 'wgsl',
    example: (file) =>
      `// Paste ${file} here.\n@fragment fn main(@location(0) place: vec2f) -> @location(0) vec4f {\n  let value = land(place);\n  return vec4f(1.0);\n}`,
  },
  hlsl: {
    extension: 'hlsl',
    example: (file, value) =>
      `#include "${file}"\nfloat4 main(float2 place : TEXCOORD0) : SV_Target {\n  ${value.replace('vec', 'float')} value = land(place);\n  return 1.0;\n}`,
  },
  three: {
    extension: 'glsl',
    example: (file, value) =>
      `import code from './${file}?raw'\nmaterial.onBeforeCompile = (shader) => {\n  const raised = '#include <begin_vertex>\\ntransformed.y += ${heightOf('position.xz', value)};'\n  shader.vertexShader = code + shader.vertexShader.replace('#include <begin_vertex>', raised)\n}`,
  },
  regl: {
    extension: 'glsl',
    example: (file) =>
      `import frag from './${file}?raw'\nregl({\n  frag,\n  vert: 'attribute vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); }',\n  attributes: { corner: [[-1, -1], [3, -1], [-1, 3]] },\n  uniforms: { land_View: [0, 0, 0.01, 0.01] }, // the first point, and the step\n  count: 3,\n})()`,
  },
  glslify: {
    extension: 'glsl',
    example: (file, value) =>
      `#pragma glslify: land = require(./${file})\nvarying vec2 place;\nvoid main() {\n  ${value} value = land(place);\n}`,
  },
  shadertoy: {
    extension: 'glsl',
    example: (file) =>
      `// ${file} is a whole program.\n// Paste it over the Image tab of a new shader.`,
  },
  godot: {
    extension: 'gdshaderinc',
    example: (file, value) =>
      `shader_type spatial;\n#include "res://${file}"\nvoid vertex() {\n  VERTEX.y += ${heightOf('VERTEX.xz', value)};\n}`,
  },
  unity: {
    extension: 'hlsl',
    example: (file) =>
      `// In Shader Graph, add a Custom Function node.\n// Type: File. Source: ${file}. Name: land.\n// Give it a Vector 2 input, and one output.`,
  },
  unreal: {
    extension: 'ush',
    example: (file) =>
      `// Put ${file} in a plugin's Shaders folder, and add a Custom node.\n// Include File Paths: /Plugin/Name/${file}. Input: Position. Code:\nreturn land_Custom(Position);`,
  },
} satisfies Record<string, Target>

export type TargetName = keyof typeof TARGETS
