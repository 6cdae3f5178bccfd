/** The last step of the build: writes `dist/schema.json` from the node records. */
import { writeFileSync } from 'node:fs'
import * as compat from '../../compat/index.ts'
import { schemaOf } from '../../graph/schema.ts'
import { catalogue } from '../../nodes/catalogue.ts'
import { packageFile } from '../package-file.ts'

writeFileSync(
  packageFile('dist/schema.json'),
  JSON.stringify(schemaOf([...catalogue(compat).values()])),
)
