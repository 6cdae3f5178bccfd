import { type GraphJSON, toShader } from 'noiseloom'
import { type ReactElement, useMemo, useState } from 'react'
import { fieldOf } from '../model/graph.ts'
import { Menu } from './Choice.tsx'
import { Code } from './Code.tsx'

const TARGETS = [
  'glsl300',
  'glsl100',
  'wgsl',
  'hlsl',
  'three',
  'regl',
  'glslify',
  'shadertoy',
  'unity',
  'unreal',
] as const

export function ShaderPanel({ graph }: { graph: GraphJSON }): ReactElement {
  const [target, setTarget] = useState<(typeof TARGETS)[number]>('glsl300')
  const code = useMemo(() => {
    try {
      return toShader(fieldOf(graph), { target }).code
    } catch (error) {
      return (error as Error).message
    }
  }, [graph, target])
  return (
    <>
      <div className="row">
        <span>Target</span>
        <Menu label="Target" choices={TARGETS} value={target} onChange={setTarget} />
      </div>
      <Code label="the command" text={`npx noiseloom export world.json --target ${target}`} />
      <Code label="the shader" text={code} />
    </>
  )
}
