/** The last step of the build: writes the JSON Schema and the hover text, from the node records. */
import { writeFileSync } from 'node:fs'
import * as compat from '../compat/index.ts'
import { schemaOf } from '../graph/file/schema.ts'
import { catalogue } from '../nodes/catalogue.ts'
import { packageFile } from '../platform/package-file.ts'
import { describeDeclarations } from './hover.ts'

const types = [...catalogue(compat).values()]
writeFileSync(packageFile('dist/schema.json'), JSON.stringify(schemaOf(types)))
describeDeclarations(packageFile('dist'), new Map(types.map((type) => [type.name, type])))
