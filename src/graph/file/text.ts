/** Reads the text of a graph file, which may have comments and trailing commas. */
import {
  findNodeAtLocation,
  type ParseError,
  parseTree,
  printParseErrorCode,
  type Node as Syntax,
} from 'jsonc-parser'
import { InputError, show } from '../../base/errors.ts'
import { DocumentError } from './errors.ts'

/** A mistake at a line and column, with which its message begins. */
export class TextError extends InputError {
  constructor(text: string, offset: number, message: string) {
    const lines = text.slice(0, offset).split(/\r\n?|\n/)
    super(`line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${message}`)
  }
}

/**
 * Decodes UTF-8, or UTF-16 with or without a byte order mark. JSON begins with ASCII, so a zero byte
 * means UTF-16.
 */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  const encoding =
    first === 0xfe || first === 0
      ? 'utf-16be'
      : first === 0xff || second === 0
        ? 'utf-16le'
        : 'utf-8'
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split('\uFFFD')[0].split('\n').length
    throw new InputError(
      `line ${line}: This is not UTF-8 or UTF-16 text. If it is JSON, save it as UTF-8.`,
    )
  }
}

/** Converts a syntax tree to plain data. Unlike `JSON.parse`, it throws on a duplicate key. */
function dataOf(syntax: Syntax, text: string): unknown {
  const { type, children = [], value } = syntax
  if (type === 'array') return children.map((child) => dataOf(child, text))
  if (type !== 'object') return value
  const entries = new Map<string, unknown>()
  for (const [key, member] of children.map((property) => property.children as Syntax[])) {
    if (entries.has(key.value)) {
      throw new TextError(
        text,
        key.offset,
        `${show(key.value)} appears twice. Remove or rename one.`,
      )
    }
    entries.set(key.value, dataOf(member, text))
  }
  return Object.fromEntries(entries)
}

/**
 * The limit on JSON values, since each takes memory to parse. A file at the limit of nodes has about
 * half as many.
 */
const MAX_VALUES = 500_000

function checkSize(text: string): void {
  const marks = /[,[{]/g
  for (let count = 0; marks.test(text); count++) {
    if (count === MAX_VALUES)
      throw new InputError(
        `This has over ${MAX_VALUES} values, which is the limit. Keep large grids of numbers in PNG files.`,
      )
  }
}

/** Parses `text`, and hands its tree to `read`. Both recurse, and may run out of stack. */
export function parse<T>(text: string, read: (tree: Syntax) => T): T {
  checkSize(text)
  const errors: ParseError[] = []
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true })
    if (tree && errors.length === 0) return read(tree)
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw new InputError(
      'The JSON is nested too deeply. Give inner nodes names, and refer to those.',
    )
  }
  const [{ error, offset, length }] = errors
  const problem = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  const found = length ? `at ${show(text.slice(offset, offset + length))}` : 'at the end'
  throw new TextError(
    text,
    offset,
    `This is not valid JSON: ${problem} ${found}. Correct it there.`,
  )
}

/** Parses `source` and passes its data to `load`, whose errors gain a line and a column. */
export function loadText<T>(source: string, load: (data: unknown) => T): T {
  const text = source.replace(/^\uFEFF/, '')
  const [tree, data] = parse(text, (root) => [root, dataOf(root, text)] as const)
  try {
    return load(data)
  } catch (error) {
    if (!(error instanceof DocumentError) || error.path.length === 0) throw error
    // A missing key has no position in the text, so point at its nearest ancestor that exists.
    const path = [...error.path]
    while (!findNodeAtLocation(tree, path)) path.pop()
    const found = findNodeAtLocation(tree, path) as Syntax
    throw new TextError(text, (found.parent ?? found).offset, error.message)
  }
}
