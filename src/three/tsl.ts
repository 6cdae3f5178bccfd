/** Fields as functions of three.js's shading language, for both back ends of its WebGPURenderer. */
import { Fn, nodeObject, vec2, vec3 } from 'three/tsl'
import type { Node as ShaderNode } from 'three/webgpu'
import { checkNumber, checkOptionNames, isNumberWithin } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import { checkField } from '../graph/check-arguments.ts'
import type { Field, FieldKind } from '../graph/field.ts'
import { Binding } from './binding.ts'
import { callBinding } from './call.ts'
import { type ControlOptions, type Controls, controlsOf } from './controls.ts'

export interface TSLOptions extends ControlOptions {
  /** The dimensions of the point. Default: those of the node that is passed as the point. */
  readonly dimensions?: 2 | 3
  /** Points are offsets from this origin, and stay exact however far out it is. Change its numbers to move it. */
  readonly origin?: readonly number[]
}

interface ValueNodes {
  scalar: ShaderNode<'float'>
  color: ShaderNode<'vec4'>
  // biome-ignore lint/suspicious/noExplicitAny: its size is known only once the point is
  vector: any
}

export interface FieldFunction<Kind extends FieldKind = 'scalar'> extends Controls {
  (point: ShaderNode<'vec2'> | ShaderNode<'vec3'>): ValueNodes[Kind]
}

export function checkOrigin(origin: unknown): readonly number[] {
  const isPoint = Array.isArray(origin) && [2, 3].includes(origin.length)
  if (isPoint && origin.every((x) => isNumberWithin(x))) return origin
  throw new InputError(`origin must be two or three numbers, not ${show(origin)}.`)
}

/** A field as a node function: `material.colorNode = toTSL(field)(uv())`. */
export function toTSL<Kind extends FieldKind>(
  source: Field<Kind>,
  options: TSLOptions = {},
): FieldFunction<Kind> {
  const field = checkField('toTSL', source)
  checkOptionNames('toTSL', options, ['params', 'time', 'dimensions', 'origin'])
  const { dimensions, origin = [0, 0] } = options
  checkNumber('dimensions', dimensions ?? 2, { min: 2, max: 3, whole: true })
  const controls = controlsOf([field], options)
  const bindings = new Map<number, Binding>()
  function bindingFor(size: number): Binding {
    const binding = bindings.get(size) ?? new Binding(field, size, controls)
    bindings.set(size, binding)
    binding.update(checkOrigin(origin))
    return binding
  }
  // Bind now, so that errors are thrown here, and not when three.js builds the shader.
  bindingFor(dimensions ?? 2)

  function callAt(pointNode: unknown): ShaderNode {
    const point = nodeObject(pointNode as ShaderNode<'vec3'>)
    if (!point?.isNode)
      throw new InputError(
        `A field takes a node for its point, such as uv(), not ${show(pointNode)}.`,
      )
    return Fn((builder) => {
      const size = dimensions ?? (/[34]$/.test(point.getNodeType(builder) ?? '') ? 3 : 2)
      const sized = size === 3 ? vec3(point) : vec2(point as never)
      return callBinding(bindingFor(size), sized, () => bindingFor(size))
    })()
  }
  return Object.assign(callAt, controls) as never
}
