/** The counter behind `npm run bench -- cycles`, on listings that are small enough to count by hand. */
import { perlin } from 'noiseloom'
import { describe, expect, test } from 'vitest'
import { countCycles } from '../bench/cycles/count.js'
import { FAMILIES } from '../bench/cycles/families.js'
import { formsOf } from '../bench/cycles/forms.js'
import { risesIn, spillsIn } from '../bench/cycles/recorded.js'
import { SIZE } from '../bench/cycles/subjects.js'
import { observeWaves } from '../bench/cycles/waves.js'

const count = (listing, ...givens) =>
  countCycles(`${listing}\ns_endpgm`, FAMILIES.navi21.cyclesOf, givens)
const loop = (counts, holds) => ({ name: 'rows', kind: 'loop', counts, holds })
const branch = (counts, holds) => ({ name: 'tests', kind: 'branch', counts, holds })

const ONE_CYCLE = 'v_add_f32_e32 v0, v0, v1'
const FOUR_CYCLES = 'v_mul_lo_u32 v2, v2, v3'

/** Three iterations, counted in s0. */
const thrice = (body) => `
    s_mov_b32 s0, 0
  BB1:
    ${body}
    s_add_u32 s0, s0, 1
    s_cmp_ge_i32 s0, 3
    s_cbranch_scc1 BB2
    s_branch BB1
  BB2:`

/** Leaves a loop once no lane is left in it. */
const EXIT = `
    s_andn2_b64 s[4:5], s[4:5], exec
    s_cbranch_scc0 BB6`
const dataLoop = (...body) => `BB5:\n${body.join('\n')}\ns_branch BB5\nBB6:`
const guarded = (label, body) => `s_cbranch_execz ${label}\n${body}\n${label}:`

test('only vector instructions cost cycles, at the price of their family', () => {
  const listing = `BB0:
    s_mul_i32 s1, s1, s2 ; 93010201
    ${ONE_CYCLE}
    ${FOUR_CYCLES}
    buffer_store_dword v1, v0, s[8:11], 0 offen
    s_endpgm`
  expect(countCycles(listing, FAMILIES.navi21.cyclesOf)).toBe(5)
  expect(countCycles(listing, FAMILIES.navi31.cyclesOf)).toBe(4.5)
})

test('a run of equal instructions, which is printed once, counts in full', () =>
  expect(count(`${FOUR_CYCLES}\n(then repeated 2 times)`)).toBe(12))

test('a line that is not understood is refused', () =>
  expect(() => count('(invalid instruction)')).toThrow('not an instruction'))

describe('a loop', () => {
  test('with a fixed count follows its counter', () =>
    expect(count(`${ONE_CYCLE}\n${thrice(FOUR_CYCLES)}`)).toBe(13))

  test.for([
    'v_readfirstlane_b32 s0, v0',
    's_buffer_load_dwordx2 s[0:1], s[8:11], null',
    'v_add_co_u32 v0, s[0:1], v0, v1',
    's_brev_b32 s0, s0',
  ])('is refused once its counter is overwritten by %s', (instruction) =>
    expect(() => count(thrice(instruction))).toThrow('The loop at BB1 depends on data'),
  )

  test('that never ends is refused', () =>
    expect(() => count(dataLoop(ONE_CYCLE))).toThrow('does not end'))

  test.for([
    ['after its work', dataLoop(FOUR_CYCLES, EXIT)],
    ['before its work', dataLoop(EXIT, FOUR_CYCLES)],
    ['on both sides', dataLoop(EXIT, FOUR_CYCLES, EXIT)],
    ['as its jump back', `BB5:\n${FOUR_CYCLES}\ns_cbranch_execnz BB5`],
  ])('with a test of data %s takes a given count each time', ([, listing]) => {
    expect(count(thrice(listing), loop([1, 5, 2]))).toBe(32)
    expect(() => count(thrice(listing))).toThrow('The loop at BB5 depends on data')
  })

  test('is refused if its counts are too few or too many', () => {
    const listing = thrice(dataLoop(FOUR_CYCLES, EXIT))
    expect(() => count(listing, loop([1, 1]))).toThrow('more than the 2 counts of rows')
    expect(() => count(listing, loop([1, 1, 1, 1]))).toThrow('only 3 of the 4 counts of rows')
    expect(() => count(ONE_CYCLE, loop(1))).toThrow('only 0 of the 1 counts of rows')
  })
})

describe('a branch on data', () => {
  test('is entered as given, and refused with no count of its own kind', () => {
    const listing = thrice(guarded('BB7', FOUR_CYCLES))
    expect(count(listing, branch([1, 0, 1]))).toBe(8)
    expect(count(listing, branch(1))).toBe(12)
    expect(() => count(listing, loop(1))).toThrow('The branch at BB1 depends on data')
  })

  test('is told from others by what it holds', () => {
    const fill = guarded('BB7', `${ONE_CYCLE}\nds_write_b32 v0, v1`)
    const listing = `${guarded('BB8', FOUR_CYCLES)}\n${fill}`
    expect(count(listing, branch(1, /^ds_write/), branch(0))).toBe(1)
  })
})

describe('a run over the grid', () => {
  test('gives each wave the counts of its busiest lane', () => {
    const countsAt = (x, y) => [x === 9 && y === 3 ? 5 : 1]
    const waves = observeWaves([{ countsAt }], { width: 16, height: 16 }, [1, 1], 8)
    expect(waves).toEqual([
      { givens: [{ counts: [1] }], share: 0.75 },
      { givens: [{ counts: [5] }], share: 0.25 },
    ])
  })

  test('finds the patches that span two lattice rows', () => {
    // With cells of 6 samples, that is the second of every three rows of patches: 85 of 256.
    const forms = formsOf({ field: perlin(), bounds: [0, 0, SIZE / 6, SIZE / 6] })
    const rowsOf = (form) => forms[form].waves.map(({ givens, share }) => [givens[0].counts, share])
    expect(rowsOf('WebGPU bake')).toEqual([
      [[1], 171 / 256],
      [[2], 85 / 256],
    ])
    // A wave of fragments is eight patches high, so it always holds one.
    expect(rowsOf('WebGL bake')).toEqual([[[2], 1]])
  })
})

test('a spill, a rise of over 3% and a shader with no record are each reported', () => {
  const shaders = [
    { name: 'level', cycles: 102.9, spills: 0 },
    { name: 'dearer', cycles: 103.1, spills: 0 },
    { name: 'new', cycles: 1, spills: 2 },
  ]
  expect(spillsIn(shaders)).toEqual(['new has 2 spills.'])
  expect(risesIn(shaders, { cycles: { level: 100, dearer: 100 } })).toEqual([
    'dearer rose from 100 cycles to 103.',
    'new is not recorded.',
  ])
})
