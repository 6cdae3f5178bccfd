/** Ready-made graphs, which the command knows by name. */
import type { Bounds, Field } from '../graph/field.ts'
import { island } from './island.ts'

export interface Preset {
  readonly description: string
  readonly build: () => Field
  readonly bounds: Bounds
}

export const PRESETS: ReadonlyMap<string, Preset> = new Map([
  [
    'island',
    { description: 'A mountainous island. Sea level is 0.', build: island, bounds: [-1, -1, 1, 1] },
  ],
])
