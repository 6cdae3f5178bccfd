/** `noiseloom export`: writes a graph as shader code, with its textures and uniforms if asked. */
import { dirname, join } from 'node:path'
import { InputError } from '../base/errors.ts'
import { type Shader, type ShaderOptions, toShader } from '../export/to-shader.ts'
import { createWriter } from '../formats/create.ts'
import { DEFAULT_BOUNDS } from '../graph/bounds.ts'
import type { Bounds, Node } from '../graph/field.ts'
import { graphNotes } from '../graph/notes.ts'
import { type GraphFlags, loadSimulated, withoutInputFlags } from './load-graph.ts'
import { note, showNotes } from './terminal.ts'
import { isFile, writeText } from './text-output.ts'

interface ExportFlags extends GraphFlags, Omit<ShaderOptions, 'params'> {
  readonly origin?: number[]
  readonly json?: boolean
  readonly textures?: boolean
  readonly output?: string
}

const asArrays = (_: string, value: unknown): unknown =>
  value instanceof Float32Array ? [...value] : value
const text = (value: unknown): string => JSON.stringify(value, asArrays)

/** Returns the source of a module that holds the regl command and does not import noiseloom. */
function reglModule({ name, command, uniforms, textures }: Shader<'regl'>, bounds: Bounds): string {
  const sourceOf = (id: string): string => {
    const { param, value } = uniforms[id]
    if (param !== undefined) return `props?.params?.[${text(param)}] ?? ${value}`
    if (id === `${name}_time`) return 'props?.time ?? context.time'
    return id.startsWith(`${name}_sampleSize`)
      ? 'Math.max(...view(context, props).slice(2).map(Math.abs))'
      : `${value}`
  }
  const lines = [
    `${name}_View: view`,
    ...Object.keys(uniforms).map((id) => `${id}: (context, props) => ${sourceOf(id)}`),
    ...Object.keys(textures).map((id) => `${id}: (context, props) => props.textures.${id}`),
  ]
  return `// Pass the default export to regl(). The command's props are time, params and bounds.
function view(context, props) {
  const [x0, y0, x1, y1] = props?.bounds ?? ${text(bounds)}
  return [x0, y0, (x1 - x0) / context.viewportWidth, (y1 - y0) / context.viewportHeight]
}

export const textures = ${text(textures)}

export default {
  vert: \`${command.vert}\`,
  frag: \`${command.frag.replace(/[`$\\]/g, '\\$&')}\`,
  attributes: ${text(command.attributes)},
  uniforms: {${lines.map((line) => `\n    ${line},`).join('')}
  },
  depth: { enable: false },
  count: 3,
}`
}

/** Encodes each texture as an EXR, and returns the files by path. */
async function picturesOf({ textures }: Shader, folder: string): Promise<Record<string, Buffer>> {
  const files: Record<string, Buffer> = {}
  for (const [id, { width, height, data }] of Object.entries(textures)) {
    const parts: Buffer[] = []
    const writer = createWriter('exr', (bytes) => parts.push(Buffer.from(bytes)), {
      width,
      height,
      channels: 4,
    })
    await writer.write(data)
    await writer.end()
    files[join(folder, `${id}.exr`)] = Buffer.concat(parts)
  }
  return files
}

export async function exportCommand(graph: string, flags: ExportFlags): Promise<void> {
  const { set, json, origin, output, textures, ...options } = withoutInputFlags(flags)
  if (origin && !flags.precise)
    throw new InputError('--origin is for a precise snippet. Add --precise.')
  if (flags.precise && flags.target === 'regl') {
    throw new InputError(
      'A precise regl command computes its uniforms with the library. Call toShader, or leave out --precise.',
    )
  }
  if (textures && !isFile(output))
    throw new InputError('--textures writes beside the shader. Name its file with -o.')
  const field = await loadSimulated(graph, flags)
  const shader = toShader(field, { ...options, params: set })
  for (const [id, value] of Object.entries(shader.values(origin && { origin })))
    shader.uniforms[id].value = value
  const notes = graphNotes(field as Node, { params: set })
  if (flags.name !== undefined && shader.name !== flags.name)
    notes.push(
      `The function is named ${shader.name}, since ${text(flags.name)} is not safe in a shader.`,
    )
  if (
    Object.entries(shader.uniforms).some(([id, { param }]) => !param && /_fadeShift\d*$/.test(id))
  )
    notes.push(
      `The average at which faded octaves stand follows a param or the time. Set ${shader.name}_fadeShift from toShader's values(), or it stays as it is now.`,
    )
  const hasTextures = Object.keys(shader.textures).length > 0
  if (
    /^(unity|unreal)$/.test(flags.target ?? '') &&
    (flags.precise || (hasTextures && !flags.binding))
  )
    notes.push(
      flags.precise
        ? 'A precise snippet reads a global array, which a material node cannot set. Set it from code, or leave out --precise.'
        : 'Its textures are globals, which a material may not bind. With --binding arguments they are inputs of the node.',
    )
  if (flags.target === 'shadertoy' && hasTextures)
    notes.push(
      'It reads float textures, which Shadertoy cannot load. Use a smaller image, or gullies in place of erosion.',
    )
  showNotes(notes)
  if (!json && (flags.precise || (hasTextures && !textures)))
    note(`Add --json${flags.precise ? '' : ' or --textures'} for the data that it reads.`)
  const code =
    'command' in (shader as object)
      ? reglModule(shader as Shader<'regl'>, flags.bounds ?? field.bounds ?? DEFAULT_BOUNDS)
      : shader.code
  const pictures = textures ? await picturesOf(shader, dirname(output as string)) : {}
  await writeText(
    output,
    json
      ? text({ ...shader, code, notes, command: undefined, cacheKey: undefined })
      : code.trimEnd(),
    pictures,
  )
  if (isFile(output)) note(`Wrote ${[output, ...Object.keys(pictures)].join(', ')}.`)
}
