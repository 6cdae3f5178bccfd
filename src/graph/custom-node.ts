/** `defineNode`, with which users make composite types in code. */

import { checkOptionNames, describe, isPlainObject } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { checkField } from './check-arguments.ts'
import { compositeType, type Port, portNode } from './composite.ts'
import { createNode } from './define.ts'
import type { Field, FieldKind, Node, Scalar } from './field.ts'

type Ports = Readonly<Record<string, Port>>
type Outputs = Field<FieldKind> | Readonly<Record<string, Field<FieldKind>>>

/** The field that `build` receives for a port. */
type Inside<P> = P extends { type: 'color' }
  ? Field<'color'>
  : P extends { type: `vec${number}` }
    ? Field<'vector'>
    : Field
/** What a caller may pass for a port. */
type Given<P> = Inside<P> extends Field ? Scalar : Inside<P>
type Result<O, Name> = O extends Field<FieldKind> ? O : Name extends keyof O ? O[Name] : never

export interface NodeDefinition<P extends Ports, O extends Outputs> {
  /** The name of the node's type in graph files. */
  readonly name: string
  readonly description?: string
  readonly inputs?: P
  /**
   * Builds the node's graph. It is called once, with a field for each input, and returns a field, or
   * several by name.
   */
  build(inputs: { readonly [Name in keyof P]: Inside<P[Name]> }): O
}

/**
 * The function that makes a custom node. It takes the inputs that have no default in order, then an
 * object of any inputs by name, with `output` and `name`.
 */
export type CustomNode<P extends Ports, O extends Outputs> = <Name extends keyof O = keyof O>(
  ...args:
    | [
        ...inputs: Given<P[keyof P]>[],
        options:
          | Given<P[keyof P]>
          | ({ readonly [Key in keyof P]?: Given<P[Key]> } & {
              readonly output?: Name
              readonly name?: string
            }),
      ]
    | []
) => Result<O, Name>

/** Makes a node of your own out of other nodes. It is saved with the graph, as a composite type. */
export function defineNode<const P extends Ports, O extends Outputs>(
  definition: NodeDefinition<P, O>,
): CustomNode<P, O> {
  checkOptionNames('defineNode', definition, ['name', 'description', 'inputs', 'build'])
  const { name, description = '', inputs = {}, build } = definition
  if (typeof name !== 'string' || !name || typeof build !== 'function' || !isPlainObject(inputs)) {
    throw new InputError(
      `defineNode needs a name, an object of inputs and a build function. Its name is ${show(name)}.`,
    )
  }
  const ports = new Map(Object.entries(inputs as Ports))
  const built: unknown = build(
    Object.fromEntries([...ports].map(([key, port]) => [key, portNode(key, port)])) as never,
  )
  const outputs = Object.entries(isPlainObject(built) ? built : { value: built })
  const type = compositeType(
    name,
    description,
    ports,
    new Map(outputs.map(([key, field]) => [key, checkField(`The output of ${name}`, field)])),
  )
  const required = type.inputs.filter(({ optional }) => !optional).map((input) => input.name)
  function make(...args: unknown[]): Node {
    const options = isPlainObject(args.at(-1)) ? args.pop() : {}
    if (args.length > required.length) {
      throw new InputError(
        `${name} did not expect ${describe(args[required.length])}. Give inputs that have a default by name.`,
      )
    }
    return createNode(type, {
      ...(options as object),
      ...Object.fromEntries(args.map((value, index) => [required[index], value])),
    })
  }
  return Object.assign(make, { type }) as unknown as CustomNode<P, O>
}
