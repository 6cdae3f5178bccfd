/**
 * Wraps a snippet in what a host needs around it: a Shadertoy program, a regl command, or an
 * include file for Unity or Unreal.
 */

import { InputError } from '../base/errors.ts'
import type { Fn } from '../compiler/program.ts'
import { checkBounds, DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Bounds, Node } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { boundsToFill, checkRange, type Range, shownRange } from '../graph/view.ts'
import { GLSL_100 } from '../languages/glsl100.ts'
import { GLSL_300 } from '../languages/glsl300.ts'
import { HLSL } from '../languages/hlsl.ts'
import { floatLiteral } from '../languages/literals.ts'
import { pixelCode } from '../languages/pixel.ts'
import { rowUniforms } from '../languages/uniform-table.ts'
import { type Snippet, type SnippetOptions, snippetOf } from './snippet.ts'

export interface PictureOptions extends SnippetOptions {
  /** The part of the plane that a `shadertoy` or `regl` export shows. */
  readonly bounds?: Bounds
  /** The values that a `shadertoy` or `regl` export shows as black and white. */
  readonly range?: Range
}

/** The GLSL for the colour at the point `p`, with the shown range mapped to 0 to 1. */
function colorAtP(field: Node, name: string, main: Fn, options: PictureOptions): string {
  if (options.dimensions === 3) {
    throw new InputError('This target takes 2D points. Use glsl300.')
  }
  const [low, high] = checkRange(options.range ?? shownRange(field))
  const shifted = low
    ? `(${name}(p) ${low < 0 ? '+' : '-'} ${floatLiteral(Math.abs(low))})`
    : `${name}(p)`
  return pixelCode(
    main.result.type,
    high - low === 1 ? shifted : `${shifted} / ${floatLiteral(high - low)}`,
  )
}

export function shadertoyProgram(field: Node, name: string, options: PictureOptions): Snippet {
  if (options.uniforms || options.precise) {
    throw new InputError('Shadertoy takes no uniforms. Leave out uniforms and precise.')
  }
  const [x0, y0, x1, y1] = checkBounds(options.bounds ?? field.bounds ?? DEFAULT_BOUNDS)
  const pixelSize = `${floatLiteral(Math.abs(y1 - y0))} / iResolution.y`
  const { main, ...snippet } = snippetOf(field, options, {
    name,
    language: GLSL_300,
    time: 'iTime',
    sampleSize: `(${pixelSize})`,
  })
  const middle = [x0 + x1, y0 + y1].map((sum) => floatLiteral(sum / 2)).join(', ')
  const code = `${snippet.code}
void mainImage(out vec4 fragColor, in vec2 fragCoord) {
  vec2 p = vec2(${middle}) + (floor(fragCoord) - iResolution.xy / 2.0) * (${pixelSize});
  fragColor = ${colorAtP(field, name, main, options)};
}
`
  return { ...snippet, code }
}

/** The props of the regl command, which may change at each draw. */
export interface ReglProps extends Pick<Settings, 'params' | 'time'> {
  readonly bounds?: Bounds
  /** A regl texture for each of the shader's `textures`. */
  readonly textures?: Record<string, unknown>
}

interface ReglContext {
  readonly time: number
  readonly viewportWidth: number
  readonly viewportHeight: number
}

/** The object to pass to `regl()`. The resulting command takes the time, params and bounds as props. */
export interface ReglCommand {
  vert: string
  frag: string
  attributes: { corner: number[][] }
  context: Record<string, (context: ReglContext, props?: ReglProps) => unknown>
  // biome-ignore lint/suspicious/noExplicitAny: it must fit regl's own types, which cannot be named here
  uniforms: Record<string, (context: any) => any>
  depth: { enable: false }
  count: number
}

export function reglCommand(
  field: Node,
  name: string,
  options: PictureOptions,
): Snippet & { readonly command: ReglCommand } {
  const { main, ...snippet } = snippetOf(field, options, { name, language: GLSL_100 })
  const view = `${name}_View`
  const frag = `${snippet.code}
uniform vec4 ${view}; // the first point, then the step

void main() {
  vec2 p = ${view}.xy + floor(gl_FragCoord.xy) * ${view}.zw;
  gl_FragColor = ${colorAtP(field, name, main, options)};
}
`
  function valuesFor(context: ReglContext, props?: ReglProps): Record<string, unknown> {
    const { viewportWidth: width, viewportHeight: height } = context
    const [x0, y0, x1, y1] = checkBounds(
      props?.bounds ?? options.bounds ?? boundsToFill(field, width, height),
    )
    const step = [(x1 - x0) / width, (y1 - y0) / height]
    const origin = options.precise ? [(x0 + x1) / 2, (y0 + y1) / 2] : [0, 0]
    const values = snippet.values({
      params: props?.params,
      time: options.time ?? props?.time ?? context.time,
      sampleSize: Math.max(...step.map(Math.abs)),
      ...(options.precise && { origin }),
    })
    const entries = Object.entries(values).flatMap(([id, value]): [string, unknown][] =>
      typeof value === 'number' ? [[id, value]] : Object.entries(rowUniforms(id, value)),
    )
    return {
      ...snippet.textures,
      ...props?.textures,
      ...Object.fromEntries(entries),
      [view]: [x0 - origin[0], y0 - origin[1], ...step],
    }
  }
  const ids = Object.keys(valuesFor({ time: 0, viewportWidth: 1, viewportHeight: 1 }))
  const command: ReglCommand = {
    vert: 'attribute vec2 corner;\nvoid main() { gl_Position = vec4(corner, 0.0, 1.0); }\n',
    frag,
    attributes: {
      // One triangle that covers the viewport.
      corner: [
        [-1, -1],
        [3, -1],
        [-1, 3],
      ],
    },
    context: { [`${name}_Values`]: valuesFor },
    uniforms: Object.fromEntries(ids.map((id) => [id, (context) => context[`${name}_Values`][id]])),
    depth: { enable: false },
    count: 3,
  }
  return { ...snippet, code: frag, command }
}

/** An include file for Unity's Custom Function node or Unreal's Custom node. The time and params are inputs of the node. */
export function materialNode(
  field: Node,
  name: string,
  options: SnippetOptions,
  isUnity: boolean,
): Snippet {
  if (options.precise && options.binding)
    throw new InputError('A node takes no table: drop precise.')
  const { main, ...snippet } = snippetOf(field, options, {
    name,
    language: HLSL,
    storage: 'static',
  })
  const point = HLSL.typeName(main.params[0].type)
  const type = HLSL.typeName(main.result.type)
  const ids = options.precise ? [] : Object.keys(snippet.uniforms)
  const inputOf = (id: string): string => `In${id.slice(name.length)}`
  const passed = options.binding ? [...ids, ...Object.keys(snippet.textures)] : []
  const params = [
    `${point} Position`,
    ...(options.binding ? passed : ids).map(
      (id) => `${ids.includes(id) ? 'float' : 'Texture2D'} ${inputOf(id)}`,
    ),
  ].join(', ')
  const code = `#ifndef ${name}_Included
#define ${name}_Included

${snippet.code}
${isUnity ? `void ${name}_float(${params}, out ${type} Out)` : `${type} ${name}_Custom(${params})`} {
${options.binding ? '' : ids.map((id) => `  ${id} = ${inputOf(id)};\n`).join('')}  ${isUnity ? 'Out =' : 'return'} ${name}(${['Position', ...passed.map(inputOf)].join(', ')});
}

#endif
`
  return { ...snippet, code }
}
