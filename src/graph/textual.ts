/** Node types whose `text` names their inputs, as a formula's does. The type brings its parser, so graph files need none of their own. */
import type { NodeType } from './field.ts'

/** The names that a text may use. */
export interface Vocabulary {
  has(name: string): boolean
  /** Of the node itself. */
  readonly own?: string
  /** For suggestions. */
  readonly names: Iterable<string>
}

/** What takes a name's place in a text: another name, a number, or one output of a node. */
export type Replacement = string | number | { readonly node: string; readonly output: string }

export interface TextualType extends NodeType {
  /** The type of a node with this text. It has an input for each name that the text reads. */
  forText(text: unknown, known: Vocabulary): TextualType
  /**
   * The text with another name, or a number, for each input. Its own words are spelt so that none
   * of the names that are `taken` can hide them.
   */
  rewrite(rename: (name: string) => Replacement, taken?: Pick<Vocabulary, 'has'>): string
}

export const isTextual = (type: NodeType | undefined): type is TextualType =>
  !!type && 'forText' in type

/** An input's key among the arguments, where it must not be taken for `name` or `text`. */
export const keyOfName = (name: string): string => `$${name}`
export const nameOfKey = (key: string): string => key.slice(1)
