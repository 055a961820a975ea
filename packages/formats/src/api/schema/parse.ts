/** A schema as the reader needs it. One that is wrong is refused before any file is opened. */
import { checkLimit, DATA_CLASSES, type DType, NdfileError, type Shape } from '@ndfile/core'
import { nearestName } from '../../tree/names'
import { joinPath } from '../../tree/nodes'
import { isStruct } from '../../tree/values'
import type { PlainWord } from './types'

export const ANY_LENGTH = -1

export interface PlainWanted {
  readonly kind: 'plain'
  readonly word: PlainWord
  /** How many JS arrays deep the values lie. */
  readonly rank: number
}

export interface ArrayWanted {
  readonly kind: 'array'
  readonly dtype: DType
  readonly shape?: Shape
}

export interface Member {
  readonly name: string
  readonly optional: boolean
  readonly wanted: Wanted
}

export interface StructWanted {
  readonly kind: 'struct'
  readonly members: readonly Member[]
}

export type Wanted =
  | PlainWanted
  | ArrayWanted
  | StructWanted
  | { readonly kind: 'sparse' }
  | { readonly kind: 'list'; readonly item: Wanted }

const PLAIN_WORDS: readonly PlainWord[] = ['number', 'bigint', 'boolean', 'string', 'Date']
const ARRAY_WORDS = [...Object.keys(DATA_CLASSES), 'text']

function isDType(word: string): word is DType {
  return Object.hasOwn(DATA_CLASSES, word)
}

export function parseSchema(schema: unknown, path = '', depth = 0): Wanted {
  checkLimit('nesting', depth)
  if (typeof schema === 'string') return parseWord(schema, path)
  if (Array.isArray(schema) && schema.length === 1)
    return { kind: 'list', item: parseSchema(schema[0], joinPath(path, '0'), depth + 1) }
  if (Array.isArray(schema))
    throw wrong(path, 'a list has one schema for all its items. For unlike items, write { 0: …, 1: … }')
  if (!isStruct(schema)) throw wrong(path, "expected a word in quotes, such as 'number', an object or a list")
  const members = Object.entries(schema).map(([key, inner]) => {
    const name = key.replace(/\?$/, '')
    return { name, optional: name !== key, wanted: parseSchema(inner, joinPath(path, name), depth + 1) }
  })
  return { kind: 'struct', members }
}

function parseWord(text: string, path: string): Wanted {
  if (text === 'sparse') return { kind: 'sparse' }
  const [, name = '', rest = ''] = /^(\w*)(.*)$/s.exec(text) ?? []
  const word = PLAIN_WORDS.find((plain) => plain === name)
  if (word && /^(\[\])*$/.test(rest)) return { kind: 'plain', word, rank: rest.length / 2 }
  if (word) throw wrong(path, `"${text}" is not a type. ${word} takes [] or [][]; a shape goes with a dtype`)
  const dtype = name === 'text' ? 'string' : isDType(name) ? name : undefined
  if (dtype) return { kind: 'array', dtype, shape: rest === '' ? undefined : parseLengths(name, rest, path) }
  const nearest = nearestName(name, [...PLAIN_WORDS, ...ARRAY_WORDS, 'sparse'])
  const remedy = nearest
    ? `The nearest is "${nearest}"`
    : `Give a dtype, or ${PLAIN_WORDS.join(', ')}, text or sparse`
  throw wrong(path, `"${text}" is not a type. ${remedy}`)
}

function parseLengths(name: string, text: string, path: string): Shape {
  if (/^\(\s*((\d+|\*)\s*(,\s*|(?=\))))*\)$/.test(text))
    return (text.match(/\d+|\*/g) ?? []).map((length) => (length === '*' ? ANY_LENGTH : Number(length)))
  throw wrong(path, `"${text}" is not a shape. Write lengths or * in parentheses, as in ${name}(*,3)`)
}

function wrong(path: string, problem: string): NdfileError {
  return new NdfileError('usage', `in the option \`schema\`${path && `, at ${path}`}: ${problem}.`)
}

/** The shape that a word asks for, if it asks for one. */
export function lengthsOf(wanted: PlainWanted | ArrayWanted): Shape | undefined {
  return wanted.kind === 'plain' ? new Array<number>(wanted.rank).fill(ANY_LENGTH) : wanted.shape
}

/** In a schema's own words, where it has one. */
export function describeWanted(wanted: Wanted): string {
  if (wanted.kind === 'plain') return wanted.word + '[]'.repeat(wanted.rank)
  if (wanted.kind !== 'array') return wanted.kind === 'sparse' ? 'a sparse matrix' : `a ${wanted.kind}`
  const lengths = wanted.shape?.map((length) => (length === ANY_LENGTH ? '*' : length))
  return (wanted.dtype === 'string' ? 'text' : wanted.dtype) + (lengths ? `(${lengths.join(',')})` : '')
}
