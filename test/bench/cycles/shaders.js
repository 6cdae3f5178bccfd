/** Compiles every subject in every form, and counts the cycles of each. */
import { countCycles } from './count.js'
import { FAMILIES } from './families.js'
import { formsOf } from './forms.js'
import { assemblyOfWgsl } from './spirv.js'
import { subjects } from './subjects.js'
import { WAVE_LANES } from './waves.js'

/** Returns a list of shaders: what `formsOf` and the compiler tell of each, with its `name` and `target`. */
export async function compileShaders(radv) {
  const shaders = Object.entries(subjects()).flatMap(([subject, details]) =>
    Object.entries(formsOf(details)).map(([form, shader]) => {
      const name = `${subject}, ${form}`
      return { ...shader, name, subject, form, target: details.targets[form] }
    }),
  )
  const inWgsl = shaders.filter(({ wgsl }) => wgsl)
  const assemblies = await assemblyOfWgsl(inWgsl.map(({ wgsl }) => wgsl))
  for (const [index, shader] of inWgsl.entries()) shader.assembly = assemblies[index]
  return shaders.map((shader) => ({ ...shader, ...radv.compile(shader) }))
}

/** Returns the shader with its `cycles` a sample: the mean over the grid's waves. */
export function withCycles(shader, family) {
  const { name, listing, lanes, waves, samples } = shader
  const { cyclesOf } = FAMILIES[family]
  try {
    if (lanes !== WAVE_LANES) throw new Error(`Its waves have ${lanes} lanes, not ${WAVE_LANES}.`)
    let cycles = 0
    for (const { givens, share } of waves) cycles += share * countCycles(listing, cyclesOf, givens)
    return { ...shader, cycles: cycles / samples }
  } catch (cause) {
    throw new Error(`Cannot count "${name}". ${cause.message}`, { cause })
  }
}
