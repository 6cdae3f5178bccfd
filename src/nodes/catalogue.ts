/** The built-in node types by name, and graph files that use them. */

import { checkOptionNames } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { recordOf } from '../graph/define.ts'
import type { Field, FieldKind, NodeType } from '../graph/field.ts'
import { editorOf, type GraphEditor } from '../graph/file/editor.ts'
import { loadGraph } from '../graph/file/load.ts'
import type { GraphJSON } from '../graph/file/save.ts'
import { loadText } from '../graph/file/text.ts'
import type { Pixels } from '../graph/pixels.ts'
import * as builtIn from './index.ts'

type NodeFunctions = readonly unknown[] | Readonly<Record<string, unknown>>

/** A module's exports come by name, since not every bundler or test runner lists them in that order. */
const itemsOf = (nodes: NodeFunctions): readonly unknown[] =>
  Array.isArray(nodes)
    ? nodes
    : Object.entries(nodes)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([, item]) => item)

/** A list must hold only node functions. Of a module's exports, those that are none are passed over. */
export function catalogue(extra: NodeFunctions = []): Map<string, NodeType> {
  const stray = Array.isArray(extra) ? extra.filter((item) => !recordOf(item)) : []
  if (stray.length > 0)
    throw new InputError(`nodes must hold node functions, such as simplex, not ${show(stray[0])}.`)
  const types = [builtIn, extra].flatMap(itemsOf).flatMap((item) => recordOf(item) ?? [])
  return new Map(types.map((type) => [type.name, type]))
}

export interface FromJSONOptions {
  /** Node functions beyond the built-in ones that the file may use. */
  readonly nodes?: NodeFunctions
  /** The name of the node to give, in place of the file's own output. */
  readonly output?: string
  /** Gives the pixels of an image that the file names by its path. */
  readonly readImage?: (path: string) => Pixels
}

/** The field that a graph file describes. Takes the file's text, or its parsed data. */
export function fromJSON<Kind extends FieldKind = 'scalar'>(
  json: string | object,
  options: FromJSONOptions = {},
): Field<Kind> {
  checkOptionNames('fromJSON', options, ['nodes', 'output', 'readImage'])
  const types = catalogue(options.nodes)
  const load = (data: unknown): Field<FieldKind> => loadGraph(data, types, options)
  return (typeof json === 'string' ? loadText(json, load) : load(json)) as Field<Kind>
}

/** Starts from a copy of `json`, or from an empty document. */
export function editGraph(
  json?: GraphJSON,
  options: Pick<FromJSONOptions, 'nodes' | 'readImage'> = {},
): GraphEditor {
  checkOptionNames('editGraph', options, ['nodes', 'readImage'])
  return editorOf(json, catalogue(options.nodes), options)
}
