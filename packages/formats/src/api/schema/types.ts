/** A schema as the compiler sees it. */
import type { DType, NDArray } from '@ndfile/core'
import type { AnySparse } from '../../tree/values'

interface PlainValues {
  number: number
  bigint: bigint
  boolean: boolean
  string: string
  Date: Date
}

export type PlainWord = keyof PlainValues

/** `string` is JavaScript's word, so an array of strings needs another. */
export type ArrayWord = Exclude<DType, 'string'> | 'text'

/** What to read and as what: a word, an object of members (`'name?'` if optional), or `[item]` for a list. */
export type Schema =
  | `${PlainWord}${'' | '[]' | '[][]'}`
  | ArrayWord
  | `${ArrayWord}(${string})`
  | 'sparse'
  | readonly [Schema]
  | { readonly [name: string]: Schema }

type OfWord<Word> = Word extends PlainWord
  ? PlainValues[Word]
  : Word extends `${infer Item}[]`
    ? OfWord<Item>[]
    : Word extends `${infer Name}(${string})`
      ? OfWord<Name>
      : Word extends DType
        ? NDArray<Word>
        : Word extends 'text'
          ? NDArray<'string'>
          : AnySparse

type Members<S> = {
  -readonly [K in keyof S as K extends `${string}?` ? never : K]: Loaded<S[K]>
} & {
  -readonly [K in keyof S as K extends `${infer Name}?` ? Name : never]?: Loaded<S[K]>
}

/** What `load` gives for a schema. */
export type Loaded<S> = Schema extends S
  ? unknown
  : S extends string
    ? OfWord<S>
    : S extends readonly [infer Item]
      ? Loaded<Item>[]
      : // Mapped once more, so that editors and messages show one plain object.
        Members<S> extends infer All
        ? { [K in keyof All]: All[K] }
        : never
