/** Read and write statements, and their lists of items. */
import type { Tokens } from '@ndfile/core'
import {
  type Argument,
  type Designator,
  type Expression,
  type LoopControl,
  limitsOf,
  parseDesignator,
  parseExpression,
  parseLoopControl,
  subscriptsOf,
} from './expression'

export interface ImpliedLoop extends LoopControl {
  readonly kind: 'loop'
  readonly items: readonly Item[]
}

export type Item = Designator | ImpliedLoop

export interface Transfer {
  readonly kind: 'transfer'
  readonly place: string
  readonly unit: string
  readonly isRead: boolean
  /** For direct access. */
  readonly record?: Expression
  /** The variable of `iostat=`. */
  readonly status?: string
  /** The label of `end=`. */
  readonly end?: string
  readonly items: readonly Item[]
}

/** Passes over one argument, to the next comma or closing parenthesis. */
export function skipArgument(tokens: Tokens): string {
  let text = ''
  while (![',', ')', ''].includes(tokens.peek()))
    text += tokens.peek() === '(' ? `(${tokens.skipParentheses().join('')})` : tokens.next()
  return text
}

/** `undefined` for formatted input or output, which is not about this file. */
export function parseTransfer(
  tokens: Tokens,
  place: string,
  labelOf: (text: string) => string,
): Transfer | undefined {
  const isRead = tokens.next() === 'read'
  if (!tokens.accept('(')) return undefined
  let unit = ''
  let record: Expression | undefined
  let status: string | undefined
  let end: string | undefined
  let formatted = false
  tokens.list(() => {
    const keyword = tokens.peek(1) === '=' ? [tokens.next(), tokens.next()][0] : unit === '' ? 'unit' : 'fmt'
    if (keyword === 'pos')
      tokens.fail(
        'pos= is not supported. Declare the bytes in between, as integer(1) :: gap(n), and read those',
      )
    if (keyword === 'rec') record = parseExpression(tokens)
    else if (keyword === 'unit') unit = skipArgument(tokens)
    else if (keyword === 'iostat') status = skipArgument(tokens)
    else if (keyword === 'end') end = labelOf(skipArgument(tokens))
    else skipArgument(tokens)
    formatted ||= keyword === 'fmt' || keyword === 'nml'
  })
  tokens.expect(')')
  if (formatted) return undefined
  tokens.accept(',')
  const items = tokens.peek() === '' ? [] : tokens.list(() => parseItem(tokens))
  if (tokens.peek() !== '')
    tokens.fail(
      `"${tokens.peek()}" cannot follow a variable here. For an expression, declare a variable of its type and name that`,
    )
  return { kind: 'transfer', place, unit, isRead, record, status, end, items }
}

function parseItem(tokens: Tokens): Item {
  if (!tokens.accept('(')) return parseReference(tokens)
  const items: Item[] = []
  do {
    items.push(tokens.nested(() => parseItem(tokens)))
    tokens.expect(',')
  } while (tokens.peek(1) !== '=')
  const control = parseLoopControl(tokens)
  tokens.expect(')')
  return { kind: 'loop', ...control, items }
}

function parseReference(tokens: Tokens): Designator {
  if (!tokens.isName())
    tokens.fail(`${tokens.peek()} is not a variable. Declare one of its type, and name that`)
  return parseDesignator(tokens)
}

/** Each mention of a variable in a list. */
export const designatorsIn = (item: Item): Designator[] =>
  item.kind === 'loop' ? item.items.flatMap(designatorsIn) : [item]

/** What a list takes from other variables: its subscripts, and the limits of its loops. */
export const argumentsIn = (item: Item): Argument[] =>
  item.kind === 'loop' ? [...limitsOf(item), ...item.items.flatMap(argumentsIn)] : subscriptsOf(item)
