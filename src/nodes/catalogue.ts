/** Looks up node types by name, and loads or edits graph files with them. */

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

/**
 * Lists the items. A module's exports are sorted by name, since bundlers and test runners differ in
 * their order.
 */
const itemsOf = (nodes: NodeFunctions): readonly unknown[] =>
  Array.isArray(nodes)
    ? nodes
    : Object.entries(nodes)
        .sort(([a], [b]) => (a < b ? -1 : 1))
        .map(([, item]) => item)

/**
 * Returns the built-in and `extra` node types by name. An array must hold only node functions; a
 * module's other exports are ignored.
 */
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
  /** The name of the node to return, instead of the file's own output. */
  readonly output?: string
  /** Returns the pixels of an image that the file refers to by path. */
  readonly readImage?: (path: string) => Pixels
}

/** Loads the field that a graph file describes, from the file's text or its parsed data. */
export function fromJSON<Kind extends FieldKind = 'scalar'>(
  json: string | object,
  options: FromJSONOptions = {},
): Field<Kind> {
  checkOptionNames('fromJSON', options, ['nodes', 'output', 'readImage'])
  const types = catalogue(options.nodes)
  const load = (data: unknown): Field<FieldKind> => loadGraph(data, types, options)
  return (typeof json === 'string' ? loadText(json, load) : load(json)) as Field<Kind>
}

/** Returns an editor for a graph document, which starts as a copy of `json`, or empty. */
export function editGraph(
  json?: GraphJSON,
  options: Pick<FromJSONOptions, 'nodes' | 'readImage'> = {},
): GraphEditor {
  checkOptionNames('editGraph', options, ['nodes', 'readImage'])
  return editorOf(json, catalogue(options.nodes), options)
}
