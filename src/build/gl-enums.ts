/**
 * The build step that writes WebGL's enums as numbers, since a minifier cannot shorten their names.
 * WebGL 2's stay as they are: code tells the versions apart by their absence.
 */
import NAMES from 'gl-constants/1.0/numbers.js'
import type { Plugin } from 'vite'

const NUMBERS = new Map(Object.entries(NAMES).map(([number, name]) => [name, number]))

export const glEnums: Plugin = {
  name: 'noiseloom-gl-enums',
  transform: (code, id) =>
    id.includes('/src/engines/webgl/')
      ? code.replace(/\b(?:\w+\.)*gl\.([A-Z][A-Z\d_]+)\b/g, (read, name) =>
          NUMBERS.has(name) ? `/* ${name} */ ${NUMBERS.get(name)}` : read,
        )
      : null,
}
