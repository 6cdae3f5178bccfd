/**
 * Finds the ring buffer, the fast way for samples to leave the browser.
 * The page writes bands to its origin-private file system, which
 * is an ordinary file in the profile that we made. Its place is not documented, so the page writes
 * a random marker and we look for that.
 */
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'

export function findRing(folder: string, marker: string): string | undefined {
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name)
      const found = entry.isDirectory()
        ? findRing(path, marker)
        : entry.isFile() && holds(path, marker) && path
      if (found) return found
    }
  } catch {
    // The browser removes files as we look. If the ring is missed, the socket carries the samples.
  }
  return undefined
}

function holds(path: string, marker: string): boolean {
  return (
    statSync(path, { throwIfNoEntry: false })?.size === marker.length &&
    readFileSync(path, 'latin1') === marker
  )
}
