/** File names, without Node's `path`, so that a page can plan a bake. */

/** With its dot, or empty. A name that begins with its only dot has none. */
export const endingOf = (path: string): string => /(?<=[^/\\])\.[^./\\]*$/.exec(path)?.[0] ?? ''

/** Each part that is not empty goes before the ending, after a hyphen. */
export function withSuffixes(path: string, parts: readonly string[]): string {
  const ending = endingOf(path)
  return [path.slice(0, path.length - ending.length), ...parts.filter(Boolean)].join('-') + ending
}
