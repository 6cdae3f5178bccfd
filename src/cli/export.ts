import { type ShaderOptions, toShader } from '../api/to-shader.ts'
import { type GraphFlags, loadField } from './graphs.ts'
import { note, print } from './terminal.ts'

interface ExportFlags extends GraphFlags, Omit<ShaderOptions, 'params'> {
  readonly origin?: number[]
  readonly json?: boolean
}

const asArrays = (_: string, value: unknown): unknown =>
  value instanceof Float32Array ? [...value] : value

export async function exportCommand(graph: string, flags: ExportFlags): Promise<void> {
  const { node, set, json, origin, ...options } = flags
  const shader = toShader(await loadField(graph, node), { ...options, params: set })
  for (const [id, value] of Object.entries(shader.values({ ...(origin && { origin }) })))
    shader.uniforms[id].value = value
  if (flags.name !== undefined && shader.name !== flags.name) {
    note(
      `The function is named ${shader.name}, since ${JSON.stringify(flags.name)} is not safe in a shader.`,
    )
  }
  if (flags.precise && !json) note('Add --json for the values of the uniforms.')
  print(json ? JSON.stringify({ ...shader, command: undefined }, asArrays) : shader.code.trimEnd())
}
