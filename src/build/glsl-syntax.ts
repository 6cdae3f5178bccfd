/**
 * Parses GLSL into a syntax tree. The parser takes seconds over all the kernels, in every step of the
 * build and at each start of the unit tests, so its trees are cached on disk. A tree depends only on
 * the text and on the parser's version, and both are in its key.
 */
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import type { AstNode } from '@shaderfrog/glsl-parser/ast/index.js'
import { parse } from '@shaderfrog/glsl-parser/index.js'

const OPTIONS = { quiet: true, includeLocation: true }
const PARSER = dirname(createRequire(import.meta.url).resolve('@shaderfrog/glsl-parser/index.js'))
const { version } = JSON.parse(readFileSync(join(PARSER, 'package.json'), 'utf8'))
const CACHE = join(PARSER, '../../.cache/noiseloom-glsl')

/** The top-level declarations of `source`. */
export function syntaxTreeOf(source: string): AstNode[] {
  const key = createHash('sha256').update(JSON.stringify([version, OPTIONS, source]))
  const file = join(CACHE, `${key.digest('hex')}.json`)
  if (!existsSync(file)) {
    // Another build may be reading the cache, so the file appears whole or not at all.
    const partial = `${file}.${process.pid}`
    mkdirSync(CACHE, { recursive: true })
    writeFileSync(partial, JSON.stringify(parse(source, OPTIONS).program))
    renameSync(partial, file)
  }
  return JSON.parse(readFileSync(file, 'utf8'))
}
