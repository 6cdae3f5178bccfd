/** Holds the product's shaders to their recorded compiled cycles on AMD. Nothing is timed. */
import { expect } from 'vitest'
import { USUAL_FAMILY } from '../bench/cycles/families.js'
import { parseListing } from '../bench/cycles/listing.js'
import { openRadv } from '../bench/cycles/radv.js'
import { RECORD_COMMAND, readRecorded, risesIn, spillsIn } from '../bench/cycles/recorded.js'
import { compileShaders, withCycles } from '../bench/cycles/shaders.js'
import { slowTest } from '../support/scope.js'
import { shared } from '../support/tools.js'

const recorded = readRecorded()

const compiled = shared(async () => {
  const radv = openRadv(USUAL_FAMILY)
  const shaders = await compileShaders(radv).finally(radv.close)
  return { mesa: radv.mesa, shaders, close() {} }
})

/** Skips the test on another version of Mesa, whose code would differ. */
async function counted(context) {
  const { mesa, shaders } = await compiled(context)
  if (mesa !== recorded.mesa) {
    const note = `Cycles were recorded on Mesa ${recorded.mesa}. On ${mesa}, only spills are checked.`
    console.warn(note)
    context.skip(note)
  }
  return shaders.map((shader) => withCycles(shader, USUAL_FAMILY))
}

slowTest('no shader spills registers', async (context) => {
  const { shaders } = await compiled(context)
  expect(spillsIn(shaders)).toEqual([])
})

slowTest(`no shader's cycles rise by over 3%: ${RECORD_COMMAND}`, async (context) =>
  expect(risesIn(await counted(context), recorded)).toEqual([]),
)

slowTest("without loops, the count is the compiler's own estimate", async (context) => {
  const shaders = await counted(context)
  const straight = shaders.filter(({ listing }) => parseListing(listing).loops.length === 0)
  expect(straight).not.toEqual([])
  for (const { name, cycles, samples, estimate } of straight)
    expect(Math.abs(cycles * samples - estimate), name).toBeLessThanOrEqual(1)
})
