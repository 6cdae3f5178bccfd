/**
 * Compiled cycles on AMD: the vector-ALU cycles of a sample, in the code that Mesa compiles for a GPU.
 * Nothing is timed, and no GPU is needed.
 *
 * `subjects` lists the fields, and `forms` has the product write their shaders. `spirv` and `radv`
 * compile those to assembly, which `count` walks, at the prices in `families`. What the walk cannot
 * know, `waves` learns from a run. `shaders` joins these steps.
 */
import { report } from '../measure.js'
import { FAMILIES, USUAL_FAMILY } from './families.js'
import { BASELINE } from './forms.js'
import { MissingTool } from './programs.js'
import { openRadv } from './radv.js'
import { writeRecorded } from './recorded.js'
import { compileShaders, withCycles } from './shaders.js'
import { SIZE } from './subjects.js'
import { markdownTable, ratioOf } from './table.js'

const mean = (counts) => counts.reduce((sum, count) => sum + count) / counts.length

/** Says how each loop or branch that depends on data was counted. */
function describeGivens({ waves }) {
  return waves[0].givens.map(({ name, kind }, index) => {
    let count = 0
    for (const { givens, share } of waves) count += share * mean([givens[index].counts].flat())
    return kind === 'loop'
      ? `${name}: ${count.toFixed(3)} iterations, on average`
      : `${name}: entered ${(100 * count).toFixed(1)}% of the time`
  })
}

function print(shaders) {
  for (const shader of shaders) {
    const { name, form, target, cycles, registers, spills } = shader
    const detail = `${Math.round(cycles)} cycles, ${registers} registers, ${spills} spills`
    if (form === BASELINE) console.log(`  ${name}: ${detail}`)
    else report(`  ${form}`, ratioOf(shader, shaders), { least: target }, detail)
    for (const line of describeGivens(shader)) console.log(`      ${line}`)
  }
  console.log(`\n${markdownTable(shaders)}`)
}

export async function cycles({ family = USUAL_FAMILY, record }) {
  const isUsual = family === USUAL_FAMILY
  if (record && !isUsual) throw new Error(`Only ${USUAL_FAMILY} is recorded. Leave out --family.`)
  let radv
  try {
    radv = openRadv(family)
    console.log(
      `\nCompiled cycles on AMD, a sample: ${FAMILIES[family].architecture} (${family}), by Mesa ${radv.mesa}.`,
    )
    console.log(
      `Loops and branches that depend on data are counted wave by wave, from a run over ${SIZE}² samples.`,
    )
    const shaders = (await compileShaders(radv)).map((shader) => withCycles(shader, family))
    print(isUsual ? shaders : shaders.map((shader) => ({ ...shader, target: undefined })))
    if (record) writeRecorded(radv.mesa, shaders)
  } catch (error) {
    if (!(error instanceof MissingTool) || record || process.env.CI) throw error
    console.log(`\nSkipped. ${error.message}`)
  } finally {
    radv?.close()
  }
}
