/** File names, without Node's `path`, so that a page can plan a bake. */

/** Returns a path's extension with its dot, or '' if it has none. A name such as `.hidden` has none. */
export const endingOf = (path: string): string => /(?<=[^/\\])\.[^./\\]*$/.exec(path)?.[0] ?? ''

/** Inserts each non-empty part before the extension, after a hyphen: `land.png` becomes `land-water.png`. */
export function withSuffixes(path: string, parts: readonly string[]): string {
  const ending = endingOf(path)
  return [path.slice(0, path.length - ending.length), ...parts.filter(Boolean)].join('-') + ending
}
