import * as compat from '../compat/index.ts'
import { argumentRows, usageOf } from '../graph/describe.ts'
import type { NodeType } from '../graph/field.ts'
import { PARAM } from '../graph/params.ts'
import { checkChoice } from '../graph/validate.ts'
import { catalogue } from '../nodes/catalogue.ts'
import { PRESETS } from '../presets/index.ts'
import { print, table } from './terminal.ts'

function entry(type: NodeType): string {
  const rows = argumentRows(type)
  const example =
    type.name === 'param'
      ? `"params": { "height": { "value": 1 } }`
      : JSON.stringify({ type: type.name, ...type.examples[0] })
  const parts = [
    usageOf(type),
    type.description,
    rows.length ? table([['Name', 'Takes', 'Default', ''], ...rows]) : '',
    type.jumps,
    type.nearOrigin,
    `In a graph file: ${example}`,
  ]
  return parts.filter(Boolean).join('\n\n')
}

export function nodesCommand(name?: string): void {
  const types = catalogue(compat).set('param', PARAM)
  const names = [...types.keys()].sort()
  const typeOf = (known: string): NodeType => types.get(known) as NodeType
  if (name !== undefined) print(entry(typeOf(checkChoice('node type', name, names))))
  else {
    print(table(names.map((known) => [known, typeOf(known).description])))
    print(
      `\nPresets, which can stand for a graph:\n${table([...PRESETS].map(([key, { description }]) => [key, description]))}`,
    )
  }
}
