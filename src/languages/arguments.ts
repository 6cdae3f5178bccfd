/**
 * For `binding: 'arguments'`: passes uniforms and textures down through a shader's functions as
 * arguments, instead of declaring them as globals.
 */

/** Maps the name of each passed value to its declaration as a parameter. */
export type Passed = Record<string, string>

/**
 * Adds the passed values that each function needs to its parameters, and to each call of it.
 * `functions` must list callees before callers, and their names must begin with `prefix`. The last
 * is the entry point, whose parameters `shaderModule` adds.
 */
export function handDown(functions: string[], prefix: string, passed: Passed): string[] {
  const passedTo = new Map<string, string[]>()
  const callOpening = new RegExp(`\\b${prefix}\\w*\\((\\))?`, 'g')
  const prependArguments = (call: string, parts: string[] = []): string =>
    call.replace('(', `(${[...parts, ...(call.endsWith(')') ? [] : [''])].join(', ')}`)
  return functions.map((text, index) => {
    const withCallsUpdated = text.replace(callOpening, (call) =>
      prependArguments(call, passedTo.get(call)),
    )
    if (index === functions.length - 1) return withCallsUpdated
    const words = new Set(withCallsUpdated.split(/\W/))
    const ids = Object.keys(passed).filter((id) => words.has(id))
    // The first match in a function's text is its own signature.
    const [definition] = withCallsUpdated.match(callOpening) as string[]
    passedTo.set(definition, ids)
    return withCallsUpdated.replace(
      definition,
      prependArguments(
        definition,
        ids.map((id) => passed[id]),
      ),
    )
  })
}
