/** Node types whose `text` names their inputs, as a formula's does. The type brings its parser, so graph files need none of their own. */
import type { NodeType } from './field.ts'

/** The names that a text may use. */
export interface Vocabulary {
  has(name: string): boolean
  /** The name of the node that holds the text. */
  readonly own?: string
  /** The names to suggest when one is misspelt. */
  readonly names: Iterable<string>
}

/** What takes a name's place in a text: another name, a number, or one output of a node. */
export type Replacement = string | number | { readonly node: string; readonly output: string }

export interface TextualType extends NodeType {
  /** Returns the type of a node with this text. It has an input for each name that the text reads. */
  forText(text: unknown, known: Vocabulary): TextualType
  /**
   * Returns the text with another name, or a number, for each input. Built-in words are spelt so that
   * none of the names that are `taken` can hide them.
   */
  rewrite(rename: (name: string) => Replacement, taken?: Pick<Vocabulary, 'has'>): string
}

export const isTextual = (type: NodeType | undefined): type is TextualType =>
  !!type && 'forText' in type

/** Returns an input's key among a node's arguments. The prefix keeps it from clashing with `name` or `text`. */
export const keyOfName = (name: string): string => `$${name}`
export const nameOfKey = (key: string): string => key.slice(1)
