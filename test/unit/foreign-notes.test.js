/** What others' files hold by mistake is read as their own libraries read it, and noted. */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { sampler } from 'noiseloom'
import { fromNoiseModeler, fromNoisey, toNoisey } from 'noiseloom/compat'
import { describe, expect, test } from 'vitest'

const NOISEY = `{
  "Seeds": { "main": 1 },
  "Sources": { "os": { "SourceType": "opensimplex", "Seed": "main" } },
  "Generators": [
    { "Name": "hills", "GeneratorType": "fBm2d", "Sources": ["os"],
      "Octaves": 3, "Persistence": 0.5, "Lacunarity": 2, "Frequency": 1 },
    { "Name": "low", "GeneratorType": "scale2d", "Generators": ["hills"],
      "Scale": 0.5, "Bias": 0.1, "Min": -1, "Max": 1 },
    { "Name": "basic", "GeneratorType": "select2d", "Generators": ["hills", "low", "hills"],
      "LowerBound": 0, "UpperBound": 1, "EdgeFalloff": 0.5 }
  ]
}`

const MODELER = `{ "moduleTypes": [{
  "name": "terrain",
  "inputs": [{ "name": "pos", "type": "2f" }],
  "outputs": [{ "name": "height", "source": "hills.result" }],
  "modules": [
    { "name": "hills", "type": "fbm2", "description": "", "inputs": { "pos": "inputs.pos", "seed": 3 } }
  ]
}] }`

const valueIn = (field) => sampler(field)(0.3, 0.7)

/** Each row changes some text, and gives the note and a replacement that plainly says what is used. */
function mistakes(read, text, rows) {
  test.for(rows)('%s as %s', ([right, wrong, note, used = right]) => {
    expect(text).toContain(right)
    const field = read(text.replace(right, wrong))
    expect(field.notes).toEqual([expect.stringMatching(note)])
    expect(valueIn(field)).toBe(valueIn(read(text.replace(right, used))))
  })
}

describe('noisey', () => {
  const HALF = '"Persistence": 0.5'
  const ZERO = '"Persistence": 0'
  mistakes(fromNoisey, NOISEY, [
    [
      HALF,
      '"Persistance": 0.5',
      /^line 6, column 21: Generators.0.Persistance: .*"Persistance" is ignored, and Persistence is 0. Did you mean "Persistence"\?$/,
      ZERO,
    ],
    [HALF, '"Persistence": null', /^line 6, column 21: .*Persistence is null, so it is 0/, ZERO],
    [`${HALF},`, '', /^line 5, column 5: .*Persistence is missing, so it is 0/, `${ZERO},`],
    [HALF, `"persistence": 9, ${HALF}`, /"persistence" is given again at line 6, column 39/],
    [HALF, `${HALF}, "Scale": 9`, /0.Scale: fBm2d ignores Scale/],
    [HALF, `${HALF}, "Scale": "high"`, /fBm2d ignores Scale/],
    [HALF, `${HALF}, "constructor": 1`, /"constructor" is ignored. Use one of: Name/],
    ['["os"]', '["os", "os"]', /0.Sources.1: "os" is ignored.*first of its Sources/],
    ['["hills"]', '["hills"], "Sources": ["os"]', /1.Sources.0: .*first of its Generators/],
    ['"low", "hills"]', '"low", "hills", "low"]', /2.Generators.3: .*first 3 of/],
    ['"main": 1', '"main": null', /Seeds.main: .*null, so it is 0/, '"main": 0'],
    ['"main": 1', '"main": null, "main": 1', /"main" is given again/],
    ['"os": {', '"os": { "SourceType": "perlin", "Seed": "main" }, "os": {', /Sources.os: .*again/],
    ['"Seed": "main"', '"Seed": "main", "Quality": 2', /Sources.os.Quality: .*ignored/],
    ['"Seeds"', '"Seed": 5, "Seeds"', /^line 2, column 3: Seed: .*Did you mean "Seeds"/],
    ['"Name": "basic"', '"Name": "low"', /2.Name: An earlier generator is called "low"/],
    ['"Name": "basic",', '', /Name is missing, so it is empty/],
  ])

  test('no notes come of letter case, or of the zeros and nulls that noisey saves', () => {
    const saved = toNoisey(fromNoisey(NOISEY))
    expect(saved).toMatch(/"Sources": null[^}]*"Octaves": 0/)
    for (const text of [NOISEY, saved, NOISEY.replace('Octaves', 'OCTAVES')])
      expect(fromNoisey(text)).not.toHaveProperty('notes')
  })

  test('notes are few, short, frozen, and of one line each', () => {
    const keys = Array.from({ length: 5000 }, (_, i) => `"\\n\\u001b${'k'.repeat(999)}${i}": 1,`)
    const field = fromNoisey(NOISEY.replace('{', `{${keys.join('\r\n')}`))
    expect(field.notes).toHaveLength(21)
    expect(field.notes[19]).toMatch(/^line 20, column 1: /)
    expect(field.notes[20]).toContain('4980 more')
    for (const note of field.notes) expect(note).toMatch(/^\P{Cc}{1,400}$/u)
    expect([field, field.notes].every(Object.isFrozen)).toBe(true)
  })
})

describe('Noise Modeler', () => {
  const PORTS = '"type": "2f" }'
  mistakes(fromNoiseModeler, MODELER, [
    ['{ "moduleTypes"', '{ "version": 2, "moduleTypes"', /^line 1, column 3: version: .*ignored/],
    ['"name": "terrain"', '"name": "terrain", "descripton": ""', /Did you mean "description"/],
    ['"description": ""', '"octaves": 2', /^line 6, column 40: moduleTypes.0.modules.0.octaves: /],
    [PORTS, '"type": "2f", "default": [1, 1] }', /inputs.0.default: .*ignored/],
    ['"source"', '"type": "1f", "source"', /outputs.0.type: .*ignored/],
    ['"seed": 3', '"seed": 9, "seed": 3', /inputs.seed: "seed" is given again/],
    ['"type": "fbm2"', '"type": "noise2", "type": "fbm2"', /"type" is given again/],
    ['"pos": "inputs.pos",', '', /pos is missing, so it is \(0, 0\)/, '"pos": [0, 0],'],
    [
      '"outputs": [',
      '"outputs": [{ "name": "wet", "source": 2 }, ',
      /outputs.1: .*"height" is ignored, and "wet" is used/,
      '"outputs": [{ "name": "height", "source": 2 }], "x": [',
    ],
  ])

  test.for([
    ['"input": { "value": 1 }', /"input" is ignored, and inputs is empty.*Did you mean "inputs"/],
    ['"inputs": null', /inputs is null, so it is empty/],
  ])('a module with %s', ([inputs, note]) => {
    const module = `"modules": [{ "name": "one", "type": "constant1", ${inputs} },`
    expect(fromNoiseModeler(MODELER.replace('"modules": [', module)).notes).toEqual([
      expect.stringMatching(note),
    ])
  })

  test('an input that nothing feeds is noted where it is read, and only on the terrain', () => {
    const spare = MODELER.replace(PORTS, `${PORTS}, { "name": "seed", "type": "1f" }`)
    expect(fromNoiseModeler(spare)).not.toHaveProperty('notes')
    const file = JSON.parse(spare.replace('"seed": 3', '"seed": "inputs.seed"'))
    file.moduleTypes.push({ ...JSON.parse(MODELER).moduleTypes[0], name: 'other' })
    const notesOn = (output) => fromNoiseModeler(JSON.stringify(file), { output }).notes
    expect(notesOn('terrain')).toEqual([expect.stringMatching(/inputs.1: The input "seed" is 0/)])
    expect(notesOn('other')).toBeUndefined()
  })
})

test.skipIf(!process.env.SAMPLES_DIR).for([
  ['noisey', /^noise\.json$/, fromNoisey],
  ['noise-modeler', /\.nm\.json$/, fromNoiseModeler],
])("%s's own files, from SAMPLES_DIR, have no notes", ([library, pattern, read]) => {
  const folder = join(process.env.SAMPLES_DIR, library)
  const names = readdirSync(folder).filter((name) => pattern.test(name))
  expect(names).not.toEqual([])
  for (const name of names)
    expect(read(readFileSync(join(folder, name), 'utf8'))).not.toHaveProperty('notes')
})
