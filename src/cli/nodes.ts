/** `noiseloom nodes`: lists the node types and presets, or describes one. */
import { checkChoice, describeNumber } from '../base/checks.ts'
import * as compat from '../compat/index.ts'
import { argumentRows, caveatsOf, usageOf } from '../graph/describe.ts'
import type { Node, NodeType } from '../graph/field.ts'
import { programInputs } from '../graph/lower.ts'
import { families } from '../nodes/families.ts'
import { PRESETS } from '../presets/index.ts'
import { print, table } from './terminal.ts'

function entry(type: NodeType): string {
  const rows = argumentRows(type)
  const example =
    type.variable === 'param'
      ? `"params": { "height": { "value": 1 } }`
      : JSON.stringify({ type: type.name, ...type.examples[0] })
  const parts = [
    usageOf(type),
    type.description,
    rows.length ? table([['Name', 'Takes', 'Default', ''], ...rows]) : '',
    caveatsOf(type),
    `In a graph file: ${example}`,
  ]
  return parts.filter(Boolean).join('\n\n')
}

export function nodesCommand(name?: string): void {
  const all = families({ 'From other libraries': compat })
  const types = new Map(all.flatMap(([, members]) => members).map((type) => [type.name, type]))
  const names = [...types.keys()].sort()
  const typeOf = (known: string): NodeType => types.get(known) as NodeType
  const preset = PRESETS.get(name ?? '')
  if (preset) {
    const field = preset.build() as Node
    const params = programInputs(field).list.map((p) => [p.name, `${p.value}`, describeNumber(p)])
    print(`${preset.description}\n\n${table([['Param', 'Default', 'Takes'], ...params])}`)
    if (field.outputs) print(`\nOutputs: ${Object.keys(field.outputs).join(', ')}`)
  } else if (name !== undefined) print(entry(typeOf(checkChoice('node type', name, names))))
  else {
    for (const [title, members] of all)
      print(`${title}:\n${table(members.map((type) => [type.name, type.description]))}\n`)
    print(
      `Presets, which can stand for a graph:\n${table([...PRESETS].map(([key, { description }]) => [key, description]))}`,
    )
  }
}
