/** The compute shader of a bake. Each invocation computes a patch of samples, or one. */
import type { Anchored } from '../../compiler/anchor.ts'
import type { Compiled } from '../../graph/lower.ts'
import { OUTPUTS } from '../../languages/functions.ts'
import { needsInlining, patchFunction, patchRows } from '../gpu-common/patch.ts'
import {
  anchored,
  FIELD,
  fieldModule,
  type Module,
  paddedCode,
  type TableType,
  UNIFORM_ROWS,
} from './program.ts'

/** A workgroup is one row of patches, since those take the same branches through their lattice rows. */
export const WORKGROUP = [64, 1]

export interface BakeShader extends Module {
  readonly program: Anchored
  readonly tableType: TableType
  /** The width and height, in samples, of what one invocation computes. */
  readonly patch: readonly number[]
}

/**
 * The shader's bindings. Sample indices count from the first anchor, and stay integers until they are
 * scaled, so that a sample cannot depend on its block.
 */
const DECLARATIONS = [
  `struct Block {
  // The first patch, the first sample that is wanted, and the one past the last.
  origin: vec2i, first: vec2i, end: vec2i,
  stride: vec2f,
  // Anchors are 2 to this power apart, and so many lie in a row.
  spacing: u32, across: i32,
  // Where sample (0, 0) would go, and the numbers from one row, and one sample, to the next.
  start: i32, rowLength: i32, lanes: i32,
}`,
  '@group(0) @binding(1) var<uniform> BLOCK: Block;',
  '@group(0) @binding(2) var<storage, read_write> SAMPLES: array<f32>;',
  `var<private> ${OUTPUTS}: array<vec4f, 4>;`,
]

/** The 32-bit words in the buffer that holds `struct Block`, with padding. */
export const BLOCK_WORDS = 16

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index)

function patchCode(rows: number): string {
  const stores = upTo(rows).map(
    (y) => `if (at.y + ${y} >= BLOCK.first.y && at.y + ${y} < BLOCK.end.y) {
    ${upTo(4)
      .map(
        (x) =>
          `if (at.x + ${x} < BLOCK.end.x) { SAMPLES[place + ${y} * BLOCK.rowLength + ${x}] = ${OUTPUTS}[${y}][${x}]; }`,
      )
      .join('\n    ')}
  }`,
  )
  return `let steps = vec4i(0, 1, 2, 3);
  ${FIELD}(vec4f(offset.x + steps) * BLOCK.stride.x, vec4f(offset.y + steps) * BLOCK.stride.y, row);
  ${stores.join('\n  ')}`
}

const sampleCode = ({ shader }: Anchored): string =>
  `let value = ${paddedCode(shader, `${FIELD}(vec2f(offset) * BLOCK.stride, row)`)};
  ${upTo(shader.result.type === 'float' ? 1 : 4)
    .map((lane) => `if (${lane} < BLOCK.lanes) { SAMPLES[place + ${lane}] = value[${lane}]; }`)
    .join('\n  ')}`

/**
 * How far apart anchors are. `far` anchors are few enough for their tables to fit in uniforms, and
 * `close` ones need a storage buffer. `adjacent` ones rule out patches, since a patch's samples must
 * share one anchor.
 */
export type Anchoring = 'far' | 'close' | 'adjacent'

export const anchoringOf = (spacing: number): Anchoring =>
  spacing >= 64 ? 'far' : spacing >= 4 ? 'close' : 'adjacent'

export function bakeShader({ main, cost }: Compiled, anchoring: Anchoring): BakeShader {
  const mayWiden = anchoring !== 'adjacent'
  const program = anchored(main, mayWiden && needsInlining(cost))
  const rows = mayWiden ? patchRows(program.shader) : 0
  const patch = rows ? [4, rows] : [1, 1]
  const fn = rows ? patchFunction(main, program.shader, rows) : program.shader
  const tableType =
    anchoring === 'far' && program.rows <= UNIFORM_ROWS ? 'uniform' : 'read-only-storage'
  const { code, textures } = fieldModule(fn, DECLARATIONS, tableType)
  const entry = `@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = BLOCK.origin + vec2i(id.xy) * vec2i(${patch});
  if (any(at >= BLOCK.end)) { return; }
  let anchor = at >> vec2u(BLOCK.spacing);
  let offset = at - (anchor << vec2u(BLOCK.spacing));
  let row = (anchor.y * BLOCK.across + anchor.x) * ${program.rows};
  let place = BLOCK.start + at.y * BLOCK.rowLength + at.x * BLOCK.lanes;
  ${rows ? patchCode(rows) : sampleCode(program)}
}`
  return { code: `${code}\n${entry}\n`, textures, program, patch, tableType }
}
