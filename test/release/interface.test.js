/** Programs and files that were written against a release still fit the package. */
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import Ajv from 'ajv'
import { expect, test } from 'vitest'
import { ROOT, workplace } from '../support/command.js'
import { promisesOf, typeNamesIn } from './interface.js'
import { recordOf, releasesWith } from './releases.js'

test.for(releasesWith('interface.json'))(
  'the paths, exports, presets, flags and nodes of %s are all still there',
  async (release) => {
    const today = new Set(await promisesOf(ROOT))
    expect(recordOf(release, 'interface.json').filter((line) => !today.has(line))).toEqual([])
  },
)

const ANY_VALUES = [-1e9, 0, 0.5, 1e9, true, null, 'name', [1, 2], {}, { type: 'perlin' }]

/** Graph files that give each setting of each node the schema's limits and choices, and values of every type. */
function* trialFiles(schema) {
  for (const { if: condition, then: entry } of schema.definitions.node.allOf) {
    const type = condition.properties.type.const
    const least = { type, ...Object.fromEntries(entry.required.map((input) => [input, 1])) }
    for (const [key, { enum: choices = [], anyOf = [] }] of Object.entries(entry.properties)) {
      const limits = anyOf.flatMap(({ minimum, maximum }) => [minimum ?? [], maximum ?? []].flat())
      for (const value of key === 'type' ? [type] : [...choices, ...limits, ...ANY_VALUES])
        yield { format: 1, nodes: { node: { ...least, [key]: value } }, output: 'node' }
    }
  }
  const least = { format: 1, nodes: {}, output: 'node' }
  for (const value of ANY_VALUES) {
    yield { ...least, params: { gain: value } }
    for (const key in schema.properties) yield { ...least, [key]: value }
  }
}

test.for(releasesWith('schema.json.gz'))(
  'the schema accepts the files that the schema of %s did',
  (release) => {
    const validatorOf = (schema) =>
      new Ajv({ strict: false, code: { optimize: false } }).compile(schema)
    const released = recordOf(release, 'schema.json.gz')
    const wasValid = validatorOf(released)
    const isValid = validatorOf(JSON.parse(readFileSync(join(ROOT, 'dist/schema.json'))))
    const saved = recordOf(release, 'worlds.json').map(({ graph }) => graph)
    const accepted = [...saved, ...trialFiles(released)].filter((file) => wasValid(file))
    expect(accepted.length).toBeGreaterThan(2 * saved.length)
    expect(accepted.filter((file) => !isValid(file))).toEqual([])
  },
)

/** Types that programs make and the library takes, which may widen. It makes the others, which may gain properties. */
const isGiven = (name) =>
  /Options$|^(Settings|Bounds|Color|Scalar|FieldKind|Format|Sink)$/.test(name)

/** Types that go both ways. */
const isExchanged = (name) => /^(GraphJSON|Pixels)$/.test(name)

/** The type arguments that a program cannot leave out. */
const ARGUMENTS = { Sampler: "<'scalar'>" }

const FIELD = 'export interface Field<'

/** A program that compiles only if today's declarations can stand in for a release's. */
function comparison({ entryPoints, files }) {
  const fieldFile = Object.keys(files).find((file) => files[file].includes(FIELD))
  const lines = [
    "import type { Field } from 'noiseloom'",
    "import type { Fits, Lost, None, StrictMethods } from './keys.mjs'",
    `import type { ReleasedField } from './released/${fieldFile.replace('.d.ts', '.js')}'`,
    'type FieldKeys = keyof ReleasedField & string',
    'type MadeField = Fits<Field, Pick<ReleasedField, FieldKeys>>',
    'type LostField = None<Exclude<FieldKeys, keyof Field>>',
  ]
  for (const [index, { name: entry, module, types }] of entryPoints.entries()) {
    const released = `released${index}`
    const today = `today${index}`
    lines.push(
      `import * as ${released} from './released/${module}'`,
      `import * as ${today} from '${entry}'`,
      `${today} satisfies typeof ${released}`,
      `type Lost${index} = None<Lost<typeof ${released}, typeof ${today}>>`,
    )
    for (const name of typeNamesIn(files[posix.normalize(types)])) {
      const before = `${released}.${name}${ARGUMENTS[name] ?? ''}`
      const now = `${today}.${name}${ARGUMENTS[name] ?? ''}`
      lines.push(`type Lost${index}${name} = None<Lost<${before}, ${now}>>`)
      if (isGiven(name) || isExchanged(name))
        lines.push(`type Given${index}${name} = Fits<${before}, ${now}>`)
      if (!isGiven(name))
        lines.push(`type Made${index}${name} = Fits<${now}, StrictMethods<${before}>>`)
    }
  }
  return lines.join('\n')
}

/** A field has a private brand, so the release's functions are made to take and return today's. Its own is compared apart. */
const withTodaysField = (text) =>
  text.replace(
    FIELD,
    `import type { Field } from 'noiseloom'
     export type { Field }
     export interface ReleasedField<`,
  )

/** No class can stand in for one that has private members. */
const withoutPrivates = (text) => text.replace(/^\s*(private .*|#private;)$/gm, '')

test.for(releasesWith('declarations.json.gz'))(
  'the declarations can stand in for those of %s',
  (release) => {
    const declarations = recordOf(release, 'declarations.json.gz')
    const { path } = workplace({
      'package.json': { type: 'module' },
      'keys.mts': readFileSync(join(ROOT, 'test/e2e/interface/keys.mts')),
      'comparison.mts': comparison(declarations),
    })
    for (const [file, text] of Object.entries(declarations.files)) {
      mkdirSync(dirname(path(`released/${file}`)), { recursive: true })
      writeFileSync(path(`released/${file}`), withTodaysField(withoutPrivates(text)))
    }
    symlinkSync(join(ROOT, 'node_modules'), path('../node_modules'), 'junction')
    mkdirSync(path('node_modules'))
    symlinkSync(ROOT, path('node_modules/noiseloom'), 'junction')

    const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node'
    const { status, stdout } = spawnSync(
      process.execPath,
      [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags.split(' '), 'comparison.mts'],
      { cwd: path('.'), encoding: 'utf8', timeout: 120_000 },
    )
    expect(stdout).toBe('')
    expect(status).toBe(0)
  },
)
