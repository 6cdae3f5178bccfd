/** What a shader would read from its host, handed down through its functions as arguments. */

/** By name, as parameters are declared. */
export type Passed = Record<string, string>

/** `functions` come each after those that it calls, and their names begin with `prefix`. The last is left to declare its own. */
export function handDown(functions: string[], prefix: string, passed: Passed): string[] {
  const needs = new Map<string, string[]>()
  const head = new RegExp(`\\b${prefix}\\w*\\((\\))?`, 'g')
  const withFirst = (call: string, parts: string[] = []): string =>
    call.replace('(', `(${[...parts, ...(call.endsWith(')') ? [] : [''])].join(', ')}`)
  return functions.map((text, index) => {
    const calling = text.replace(head, (call) => withFirst(call, needs.get(call)))
    if (index === functions.length - 1) return calling
    const words = new Set(calling.split(/\W/))
    const ids = Object.keys(passed).filter((id) => words.has(id))
    const [own] = calling.match(head) as string[]
    needs.set(own, ids)
    return calling.replace(
      own,
      withFirst(
        own,
        ids.map((id) => passed[id]),
      ),
    )
  })
}
