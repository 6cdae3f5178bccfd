/** Node's SHA-256, for the hashes in a file's metadata. */
import { createHash } from 'node:crypto'
import type { Sha256 } from '../bake/files/metadata.ts'

export const sha256: Sha256 = (data) => createHash('sha256').update(data).digest('hex')
