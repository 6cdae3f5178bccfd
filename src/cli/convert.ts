import type { Node } from '../graph/field.ts'
import { saveGraph } from '../graph/save.ts'
import { createFile } from '../node/files.ts'
import { loadGraphs } from './graphs.ts'
import { note } from './terminal.ts'

export async function convertCommand(
  graph: string,
  flags: { output: string; node?: string },
): Promise<void> {
  const { field, others } = await loadGraphs(graph, flags.node)
  const json = saveGraph(field as Node, others?.() ?? [])
  // Lists of numbers stay on one line.
  const text = JSON.stringify(json, null, 2).replace(/\[\n[-+\de.,\s]+\]/g, (list) =>
    list.replace(/\s+/g, '').replaceAll(',', ', '),
  )
  const file = createFile(flags.output)
  try {
    await file.write(Buffer.from(`${text}\n`))
    file.commit()
  } finally {
    file.discard()
  }
  note(`Wrote ${flags.output}, whose output is ${JSON.stringify(json.output)}.`)
}
