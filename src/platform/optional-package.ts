/** Locates packages that the user may not have installed. */
import { createRequire } from 'node:module'

/** Returns the path of an optional package's entry point, or undefined if it is not installed. */
export function findOptionalPackage(name: string): string | undefined {
  try {
    // In a CommonJS bundle, `import.meta` is empty.
    return createRequire(import.meta.url ?? __filename).resolve(name)
  } catch {
    return undefined
  }
}
