import { createHash } from 'node:crypto'
import type { Sha256 } from '../bake/files/metadata.ts'

export const sha256: Sha256 = (data) => createHash('sha256').update(data).digest('hex')
