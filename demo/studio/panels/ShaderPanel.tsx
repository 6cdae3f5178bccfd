/** The Shader tab: the graph's code for a target, with an example of its use. */
import { type GraphJSON, type Shader, sampler, toShader } from 'noiseloom'
import { createWriter } from 'noiseloom/formats'
import { type ReactElement, useEffect, useState } from 'react'
import { prepare } from '../model/display.ts'
import { type AnyField, fieldOf } from '../model/graph.ts'
import { download } from '../model/graph-files.ts'
import { FUNCTION_NAME, TARGETS, type TargetName, valueType } from '../model/shader-targets.ts'
import { showError } from '../model/state.ts'
import { worldOf } from '../model/world.ts'
import { zipped } from '../model/zip.ts'
import { Menu } from './Choice.tsx'
import { Code } from './Code.tsx'
import { Row } from './Row.tsx'

interface Exported {
  readonly shader?: Pick<Shader, 'code' | 'textures' | 'uniforms'>
  readonly channels?: number
  readonly message?: string
}

async function exported(
  field: AnyField,
  target: TargetName,
  signal: AbortSignal,
): Promise<Exported> {
  await prepare({ land: { field, params: {} } }, { signal })
  return {
    shader: toShader(field, { target, name: FUNCTION_NAME }),
    channels: [sampler(field)(0, 0)].flat().length,
  }
}

/**
 * Downloads the code. Any textures go with it in a zip, as EXR files like those that the command
 * writes.
 */
async function save(
  { code, textures }: NonNullable<Exported['shader']>,
  file: string,
): Promise<void> {
  const files: Record<string, Blob> = { [file]: new Blob([code]) }
  for (const [id, { width, height, data }] of Object.entries(textures)) {
    const parts: Blob[] = []
    const writer = createWriter('exr', (bytes) => parts.push(new Blob([bytes as BlobPart])), {
      width,
      height,
      channels: 4,
    })
    await writer.write(data)
    await writer.end()
    files[`${id}.exr`] = new Blob(parts)
  }
  if (Object.keys(files).length === 1) download(file, files[file])
  else download(`${file.replace('.', '-')}.zip`, await zipped(files))
}

export function ShaderPanel({ graph }: { graph: GraphJSON }): ReactElement {
  const [target, setTarget] = useState<TargetName>('glsl300')
  const [{ shader, channels = 1, message }, setExported] = useState<Exported>({})
  useEffect(() => {
    const stop = new AbortController()
    setExported({ message: 'Working…' })
    Promise.resolve()
      .then(() => exported(fieldOf(graph), target, stop.signal))
      .catch(({ message }) => ({ message }))
      .then((result) => stop.signal.aborted || setExported(result))
    return () => stop.abort()
  }, [graph, target])
  const { name } = worldOf(graph)
  const file = `${name}.${TARGETS[target].extension}`
  const [textures, uniforms] = [shader?.textures, shader?.uniforms].map((all = {}) =>
    Object.keys(all).join(', '),
  )
  return (
    <>
      <Row label="Target">
        <Menu
          label="Target"
          choices={Object.keys(TARGETS) as TargetName[]}
          value={target}
          onChange={setTarget}
        />
        <button
          type="button"
          className="primary"
          disabled={!shader}
          onClick={() => shader && save(shader, file).catch(showError)}
        >
          Download
        </button>
      </Row>
      <Code
        label="the example"
        text={TARGETS[target].example(file, valueType(channels))}
        rows={6}
      />
      {uniforms && <p>Its uniforms: {uniforms}.</p>}
      {textures && (
        <p>
          It reads {textures}. The download has each as an EXR: bind it unfiltered, and clamped.
        </p>
      )}
      {target === 'regl' && <p>The command gives it as a module, to pass to regl:</p>}
      <Code
        label="the command"
        text={`npx noiseloom export ${name}.json --target ${target} --name ${FUNCTION_NAME} -o ${target === 'regl' ? `${name}.js` : file}${textures ? ' --textures' : ''}`}
      />
      {shader ? <Code label="the shader" text={shader.code} /> : <p>{message}</p>}
    </>
  )
}
