/**
 * Reads other libraries' JSON files, keeping each value's position (for messages) and its exact
 * digits (for 64-bit seeds).
 */

import { suggest } from '../base/checks.ts'
import { InputError, show } from '../base/errors.ts'
import type { Field, FieldKind, Node } from '../graph/field.ts'
import { unquoted } from '../graph/file/errors.ts'
import { parse, TextError } from '../graph/file/text.ts'

/**
 * The part of the JSON parser's syntax tree that is used here. The parser's own types are not
 * shipped with this package.
 */
interface Syntax {
  readonly type: 'object' | 'array' | 'property' | 'string' | 'number' | 'boolean' | 'null'
  // biome-ignore lint/suspicious/noExplicitAny: `type` says what it is
  readonly value?: any
  readonly offset: number
  readonly length: number
  readonly children?: Syntax[]
}

/** An imported file: the fields that can be requested by name. */
export interface Imported {
  readonly fields: ReadonlyMap<string, () => Node>
  /** The name of the field to use if none is requested. */
  readonly defaultName: string | undefined
  /** Returns the notes that apply to the named field. */
  notes(name: string): readonly string[]
}

/** A file's text, shared by all its items. `lineStarts` is computed on first use. */
interface FileText {
  readonly text: string
  lineStarts?: number[]
}

/** A value in the file. One that is missing or `null` reads as empty or zero, unless it is `required`. */
export class Item {
  private readonly source: FileText
  private readonly syntax: Syntax | undefined
  readonly offset: number
  private readonly path: string

  constructor(source: FileText, syntax: Syntax | undefined, offset: number, path: string) {
    this.source = source
    this.syntax = syntax?.type === 'null' ? undefined : syntax
    this.offset = offset
    this.path = path
  }

  get type(): Syntax['type'] | undefined {
    return this.syntax?.type
  }

  /** Whether the value is missing, `null` or 0. Unlike `number`, this never throws. */
  get isZero(): boolean {
    return !this.syntax || unquoted(this.syntax.value) === 0
  }

  get position(): string {
    const { source, offset } = this
    source.lineStarts ??= [
      0,
      ...Array.from(source.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
    ]
    const line = source.lineStarts.findLastIndex((start) => start <= offset)
    return `line ${line + 1}, column ${offset - source.lineStarts[line] + 1}`
  }

  /**
   * The item's position and path, for a note. The path is shortened and escaped to fit on one line.
   */
  get place(): string {
    const path =
      this.path.length > 80 ? `${this.path.slice(0, 40)}…${this.path.slice(-39)}` : this.path
    return `${this.position}: ${JSON.stringify(path).slice(1, -1)}`
  }

  fail(message: string): never {
    throw new TextError(
      this.source.text,
      this.offset,
      this.path ? `${this.path}: ${message}` : message,
    )
  }

  /** Runs `action`, and adds this item's position to any `InputError` that has none. */
  located<T>(action: () => T): T {
    try {
      return action()
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof TextError) throw error
      return this.fail(error.message)
    }
  }

  required(): this {
    return this.syntax ? this : this.fail('This is missing. Add it.')
  }

  entries(): [string, Item][] {
    return this.childrenOf('object', 'an object').map(({ children = [], offset }) => [
      children[0].value,
      this.inner(children[1], offset, children[0].value),
    ])
  }

  /** Looks up a key, ignoring case. If the key is repeated, the last one wins. */
  member(name: string): Item {
    const found = this.entries().findLast(([key]) => key.toLowerCase() === name.toLowerCase())
    return found?.[1] ?? this.inner(undefined, this.offset, name)
  }

  items(): Item[] {
    return this.childrenOf('array', 'a list').map((child, index) =>
      this.inner(child, child.offset, `${index}`),
    )
  }

  string(): string {
    return !this.syntax || this.type === 'string'
      ? (this.syntax?.value ?? '')
      : this.mistyped('text in quotes')
  }

  number(): number {
    const value = this.syntax ? unquoted(this.syntax.value) : 0
    return Number.isFinite(value) ? (value as number) : this.mistyped('a number')
  }

  /** Reads an integer exactly, even beyond 2⁵³. */
  integer(): bigint {
    const [, digits] = /^"?(-?\d+)(\.0*)?"?$/.exec(this.written) ?? []
    if (digits) return BigInt(digits)
    return Number.isSafeInteger(this.number())
      ? BigInt(this.number())
      : this.mistyped('a whole number')
  }

  /** The value's text, as it stands in the file. */
  private get written(): string {
    return this.syntax
      ? this.source.text.slice(this.syntax.offset, this.syntax.offset + this.syntax.length)
      : ''
  }

  private inner(syntax: Syntax | undefined, offset: number, key: string): Item {
    return new Item(this.source, syntax, offset, this.path ? `${this.path}.${key}` : key)
  }

  private childrenOf(type: Syntax['type'], noun: string): Syntax[] {
    return !this.syntax || this.type === type ? (this.syntax?.children ?? []) : this.mistyped(noun)
  }

  private mistyped(expected: string): never {
    const found =
      { object: 'an object', array: 'a list' }[this.type as string] ?? this.written.slice(0, 40)
    return this.fail(`Expected ${expected}, but found ${found}. Correct it.`)
  }
}

export function readJSON(source: string): Item {
  if (typeof source !== 'string')
    throw new InputError(`Expected the file's text, not ${show(source)}.`)
  const text = source.replace(/^\uFEFF/, '')
  return parse(text, (tree) => new Item({ text }, tree, tree.offset, ''))
}

/**
 * Returns a copy of the node with the notes attached, or the node itself if there are none or it
 * already has some.
 */
export const withNotes = <T extends Field<FieldKind>>(node: T, notes: readonly string[]): T =>
  notes.length === 0 || node.notes ? node : Object.freeze({ ...node, notes: Object.freeze(notes) })

/**
 * Builds the named field, or the default one, with its notes. `noun` is what errors call a field.
 */
export function chosen(
  { fields, defaultName, notes }: Imported,
  noun: string,
  name = defaultName,
): Node {
  const make = fields.get(name as string)
  if (make) return withNotes(make(), notes(name as string))
  throw new InputError(
    name === undefined
      ? `The file has no ${noun}. Add one.`
      : `The file has no ${noun} ${show(name)}. ${suggest(name, fields.keys())}`,
  )
}
