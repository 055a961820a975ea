/** The syntax of expressions: bounds, subscripts, conditions and the limits of loops. */
import type { Tokens } from '@ndfile/core'

export interface Section {
  readonly kind: 'section'
  readonly first?: Expression
  readonly last?: Expression
  readonly step: Expression
}

/** A subscript, or an argument: only the declarations tell an array from a function. */
export type Argument = (Expression | Section) & { readonly keyword?: string }

export interface Designator {
  readonly kind: 'designator'
  /** With its components, and without subscripts: `block%x`. */
  readonly name: string
  /** From the variable to its last component. */
  readonly parts: readonly { readonly name: string; readonly subscripts?: readonly Argument[] }[]
}

export interface LoopControl {
  readonly variable: string
  readonly first: Expression
  readonly last: Expression
  readonly step: Expression
}

export type Expression =
  | Designator
  /** Logicals are the integers 0 and 1. */
  | { readonly kind: 'literal'; readonly value: number; readonly realKind?: Expression }
  | {
      readonly kind: 'operation'
      readonly operator: string
      readonly operands: readonly [Expression, Expression]
    }
  | { readonly kind: 'constructor'; readonly items: readonly Expression[]; readonly control?: LoopControl }
  /** It is an error only if its value is needed. */
  | { readonly kind: 'unknown'; readonly reason: string }

export const constantOf = (value: number): Expression => ({ kind: 'literal', value })

export const variableOf = (name: string): Designator => ({ kind: 'designator', name, parts: [{ name }] })

export const operationOf = (operator: string, a: Expression, b: Expression): Expression => ({
  kind: 'operation',
  operator,
  operands: [a, b],
})

const OLD_SPELLINGS = new Map(
  Object.entries({ '.eq.': '==', '.ne.': '/=', '.lt.': '<', '.le.': '<=', '.gt.': '>', '.ge.': '>=' }),
)

/** From the loosest to the tightest. */
const LEVELS = [['.eqv.', '.neqv.'], ['.or.'], ['.and.'], [...OLD_SPELLINGS.values()], ['+', '-'], ['*', '/']]
const [COMPARISONS, PRODUCTS] = [3, 5]

export function parseExpression(tokens: Tokens, level = 0): Expression {
  if (level === LEVELS.length) return tokens.nested(() => parseFactor(tokens))
  let left = parseExpression(tokens, level + 1)
  for (;;) {
    const operator = OLD_SPELLINGS.get(tokens.peek()) ?? tokens.peek()
    // `/)` ends an array constructor.
    if (!LEVELS[level].includes(operator) || tokens.peek(1) === ')') return left
    tokens.next()
    left = operationOf(operator, left, parseExpression(tokens, level + 1))
  }
}

function parseFactor(tokens: Tokens): Expression {
  if (tokens.accept('.not.')) return operationOf('==', constantOf(0), parseExpression(tokens, COMPARISONS))
  if (tokens.peek() === '-' || tokens.peek() === '+')
    return operationOf(tokens.next(), constantOf(0), parseExpression(tokens, PRODUCTS))
  const base = parsePrimary(tokens)
  return tokens.accept('**') ? operationOf('**', base, parseExpression(tokens, LEVELS.length)) : base
}

function closed<T>(tokens: Tokens, inside: T, ...closers: string[]): T {
  for (const closer of closers) tokens.expect(closer)
  return inside
}

function parsePrimary(tokens: Tokens): Expression {
  if (tokens.accept('[')) return closed(tokens, parseConstructor(tokens), ']')
  if (tokens.accept('(', '/')) return closed(tokens, parseConstructor(tokens), '/', ')')
  if (tokens.accept('(')) {
    const inside = parseExpression(tokens)
    return closed(tokens, tokens.accept(',') ? parseConstructor(tokens, [inside]) : inside, ')')
  }
  if (tokens.accept('kind', '(')) {
    const { kind } =
      parseNumber(tokens) ?? tokens.fail('kind() is understood for a literal only, such as 1.0d0')
    return closed(tokens, kind, ')')
  }
  if (tokens.accept('.true.')) return constantOf(1)
  if (tokens.accept('.false.')) return constantOf(0)
  const number = parseNumber(tokens)
  if (number)
    return { kind: 'literal', value: number.value, realKind: number.isReal ? number.kind : undefined }
  return tokens.isName() ? parseDesignator(tokens) : tokens.expected('a number or a name')
}

function parseNumber(tokens: Tokens): { value: number; isReal: boolean; kind: Expression } | undefined {
  const [, digits, suffix] = /^(\.?\d[^_]*)(?:_(\w+))?$/.exec(tokens.peek()) ?? []
  if (!digits) return undefined
  tokens.next()
  const size = Number(suffix ?? (digits.includes('d') ? 8 : digits.includes('q') ? 16 : 4))
  const kind = size ? constantOf(size) : variableOf(suffix)
  return { value: Number(digits.replace(/[dq]/, 'e')), isReal: /\D/.test(digits), kind }
}

function parseConstructor(tokens: Tokens, items: Expression[] = []): Expression {
  do {
    if (tokens.peek(1) === '=') return { kind: 'constructor', items, control: parseLoopControl(tokens) }
    items.push(parseExpression(tokens))
  } while (tokens.accept(','))
  return { kind: 'constructor', items }
}

export function parseLoopControl(tokens: Tokens): LoopControl {
  const variable = tokens.name()
  tokens.expect('=')
  const [first, last = tokens.expected('","'), step = constantOf(1)] = tokens.list(() =>
    parseExpression(tokens),
  )
  return { variable, first, last, step }
}

export function parseDesignator(tokens: Tokens): Designator {
  const parts: Designator['parts'][number][] = []
  do
    parts.push({
      name: tokens.name(),
      subscripts: tokens.peek() === '(' ? parseArguments(tokens) : undefined,
    })
  while (tokens.accept('%'))
  return { kind: 'designator', name: parts.map(({ name }) => name).join('%'), parts }
}

export function parseArguments(tokens: Tokens): Argument[] {
  tokens.expect('(')
  return closed(
    tokens,
    tokens.list(() => parseArgument(tokens)),
    ')',
  )
}

function parseArgument(tokens: Tokens): Argument {
  if (tokens.peek(1) === '=') {
    const [keyword] = [tokens.next(), tokens.next()]
    return { ...parseExpression(tokens), keyword }
  }
  const bound = (): Expression | undefined =>
    [':', '::', ',', ')'].includes(tokens.peek()) ? undefined : parseExpression(tokens)
  const first = bound()
  if (tokens.accept('::')) return { kind: 'section', first, step: parseExpression(tokens) }
  if (!tokens.accept(':')) return first ?? tokens.expected('a subscript')
  const last = bound()
  return { kind: 'section', first, last, step: tokens.accept(':') ? parseExpression(tokens) : constantOf(1) }
}

export const subscriptsOf = ({ parts }: Designator): Argument[] =>
  parts.flatMap(({ subscripts }) => subscripts ?? [])

export const limitsOf = (control: LoopControl | undefined): Expression[] =>
  control ? [control.first, control.last, control.step] : []

/** These ask for an array's bounds, and not for its values. */
export const INQUIRIES = ['size', 'shape', 'lbound', 'ubound']

/** The names whose values an expression takes. */
export function namesIn(expression: Argument | undefined): string[] {
  switch (expression?.kind) {
    case 'designator': {
      const [first, ...rest] = subscriptsOf(expression)
      const inquires = INQUIRIES.includes(expression.name) && first?.kind === 'designator'
      return [expression.name, ...[...(inquires ? subscriptsOf(first) : [first]), ...rest].flatMap(namesIn)]
    }
    case 'literal':
      return namesIn(expression.realKind)
    case 'operation':
      return expression.operands.flatMap(namesIn)
    case 'section':
      return [expression.first, expression.last, expression.step].flatMap(namesIn)
    case 'constructor':
      return [...expression.items, ...limitsOf(expression.control)].flatMap(namesIn)
    default:
      return []
  }
}
