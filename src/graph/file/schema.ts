/** A JSON Schema of graph files, so that editors can complete them. */

import { PORT_TYPES } from '../composite.ts'
import type { NodeType, OptionSpec } from '../field.ts'
import { takesField } from '../field.ts'
import { FORMAT } from './save.ts'

const ref = (name: string): object => ({ $ref: `#/definitions/${name}` })
const mapOf = (values: object): object => ({ type: 'object', additionalProperties: values })
/** The schema of an object that may have only these properties. */
const closedObject = (properties: object, required: string[] = []): object => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
})
const NUMBER = { type: 'number' }

function optionSchema(spec: OptionSpec): object {
  const about = {
    description: spec.data ? `${spec.description} It takes ${spec.data.takes}.` : spec.description,
    default: spec.default,
  }
  if (spec.data) return about
  if (spec.choices) return { ...about, enum: spec.choices }
  if (typeof spec.default === 'boolean') return { ...about, type: 'boolean' }
  const number = { type: spec.whole ? 'integer' : 'number', minimum: spec.min, maximum: spec.max }
  return {
    ...about,
    anyOf: [
      number,
      ...(takesField(spec) ? [ref('link')] : []),
      ...(spec.default === null ? [{ type: 'null' }] : []),
    ],
  }
}

function typeSchema({ name, description, inputs, options }: NodeType): object {
  const properties = [
    ['type', { description }],
    ['name', { type: 'string' }],
    ...inputs.map((input) => [
      input.name,
      { description: input.description, allOf: [ref('input')] },
    ]),
    ...Object.entries(options).map(([key, spec]) => [key, optionSchema(spec)]),
  ]
  const required = inputs.filter(({ optional }) => !optional).map((input) => input.name)
  return {
    if: { properties: { type: { const: name } } },
    // biome-ignore lint/suspicious/noThenProperty: JSON Schema calls it so
    then: closedObject(Object.fromEntries(properties), required),
  }
}

export function schemaOf(types: readonly NodeType[]): object {
  const port = closedObject({
    type: { enum: Object.keys(PORT_TYPES) },
    default: {},
    description: { type: 'string' },
  })
  const composite = closedObject(
    {
      description: { type: 'string' },
      inputs: mapOf(port),
      nodes: mapOf(ref('node')),
      outputs: mapOf(ref('link')),
    },
    ['outputs'],
  )
  const properties = {
    $schema: { type: 'string' },
    editor: { description: 'What an editor keeps with the graph.', type: 'object' },
    format: { const: FORMAT },
    types: { description: 'Composite types, by name.', ...mapOf(composite) },
    params: mapOf({ anyOf: [NUMBER, closedObject({ value: NUMBER, min: NUMBER, max: NUMBER })] }),
    nodes: mapOf(ref('node')),
    output: ref('link'),
    outputs: {
      description: 'The maps that --outputs and --for write, by name.',
      ...mapOf(ref('link')),
    },
    lengths: {
      description: 'The outputs that --scale multiplies, besides height.',
      type: 'array',
      items: { type: 'string' },
    },
    bounds: {
      description: 'x0, y0, x1, y1.',
      type: 'array',
      items: NUMBER,
      minItems: 4,
      maxItems: 4,
    },
  }
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A noiseloom graph file',
    ...closedObject(properties, ['format', 'nodes', 'output']),
    definitions: {
      link: {
        anyOf: [{ type: 'string', description: 'The name of a node or a param.' }, ref('node')],
      },
      input: {
        anyOf: [
          NUMBER,
          ref('link'),
          { type: 'array', items: ref('input'), minItems: 2, maxItems: 4 },
        ],
      },
      node: {
        type: 'object',
        required: ['type'],
        properties: {
          type: {
            anyOf: [
              { enum: types.map(({ name }) => name) },
              { type: 'string', description: 'One of the types in this file.' },
            ],
          },
        },
        allOf: types.map(typeSchema),
      },
    },
  }
}
