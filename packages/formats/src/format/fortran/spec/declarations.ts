/** Type declarations, and the types that they stand for. */
import {
  type ByteOrder,
  complexType,
  type DataType,
  fromNumpyCode,
  longDoubleType,
  NdfileError,
  stringType,
  type Tokens,
  withByteOrder,
} from '@ndfile/core'
import { constantOf, type Expression, operationOf, parseExpression } from './expression'

export interface Bound {
  readonly lower: Expression
  readonly upper: Expression
}

export interface TypeDeclaration {
  /** `integer`, `real`, `complex`, `logical`, `character`, or the name of a derived type. */
  readonly base: string
  /** For `character`, its length. */
  readonly kind: Expression
}

export interface Declaration {
  readonly type: TypeDeclaration
  /** `undefined` for an axis that waits for `allocate`. */
  readonly bounds: readonly (Bound | undefined)[]
  /** Of a parameter, or any other initial value. */
  readonly value?: Expression
  /** Whether a statement has given it a type, and whether two have. */
  readonly typed?: boolean
  readonly clashes?: boolean
}

const INTRINSIC_TYPES = ['integer', 'real', 'complex', 'logical', 'character']

/** The type that starts this statement, if it is a declaration. */
export function parseTypeSpec(tokens: Tokens): TypeDeclaration | undefined {
  if (tokens.accept('double', 'precision') || tokens.accept('doubleprecision'))
    return { base: 'real', kind: constantOf(8) }
  if (tokens.accept('double', 'complex')) return { base: 'complex', kind: constantOf(8) }
  if (tokens.accept('byte')) return { base: 'integer', kind: constantOf(1) }
  if (tokens.peek() === 'type' && tokens.peek(1) === '(') {
    tokens.next()
    return { base: tokens.skipParentheses().join(''), kind: constantOf(0) }
  }
  if (!INTRINSIC_TYPES.includes(tokens.peek())) return undefined
  const base = tokens.next()
  if (tokens.accept('*')) {
    const size = parseStarSize(tokens)
    // `complex*16` counts both parts.
    return { base, kind: base === 'complex' ? operationOf('/', size, constantOf(2)) : size }
  }
  // In `implicit real(a-h)`, the parentheses hold letters.
  const holdsLetters =
    tokens.peek(-2) === 'implicit' &&
    (tokens.peek(2) === '-' || tokens.peek(3) !== '(') &&
    /^[a-z]$/.test(tokens.peek(1))
  if (holdsLetters || !tokens.accept('(')) return { base, kind: constantOf(base === 'character' ? 1 : 4) }
  tokens.accept(base === 'character' ? 'len' : 'kind', '=')
  const kind = parseLength(tokens)
  tokens.expect(')')
  return { base, kind }
}

/** An assumed length is an error only if something of that length is read. */
function parseLength(tokens: Tokens): Expression {
  if (!tokens.accept('*') && !tokens.accept(':')) return parseExpression(tokens)
  return { kind: 'unknown', reason: 'the length must be stated.' }
}

export function parseStarSize(tokens: Tokens): Expression {
  if (!tokens.accept('(')) return constantOf(Number(tokens.next()))
  const size = parseLength(tokens)
  tokens.expect(')')
  return size
}

export function parseBounds(tokens: Tokens): Declaration['bounds'] {
  tokens.expect('(')
  const bounds = tokens.list(() => {
    if (tokens.accept(':') || tokens.accept('*')) return undefined
    const first = parseExpression(tokens)
    return tokens.accept(':')
      ? { lower: first, upper: parseExpression(tokens) }
      : { lower: constantOf(1), upper: first }
  })
  tokens.expect(')')
  return bounds
}

/** The kinds and statuses that `iso_fortran_env` and `iso_c_binding` name, as gfortran numbers them. */
export const NAMED_KINDS = new Map(
  Object.entries({
    ...{ iostat_end: -1, iostat_eor: -2 },
    ...{ int8: 1, int16: 2, int32: 4, int64: 8, real32: 4, real64: 8, real128: 16 },
    ...{
      c_int8_t: 1,
      c_int16_t: 2,
      c_int32_t: 4,
      c_int64_t: 8,
      c_short: 2,
      c_int: 4,
      c_long: 8,
      c_long_long: 8,
    },
    ...{
      c_size_t: 8,
      c_bool: 1,
      c_float: 4,
      c_double: 8,
      c_long_double: 10,
      c_float_complex: 4,
      c_double_complex: 8,
    },
  }),
)

/** How a value of an intrinsic type is stored. A logical is an integer here. */
export function intrinsicType(base: string, kind: number, byteOrder: ByteOrder): DataType {
  if (base === 'character') return stringType('utf-8', Math.max(kind, 0))
  const isReal = base === 'real' || base === 'complex'
  const part =
    isReal && (kind === 10 || kind === 16)
      ? longDoubleType(kind === 10 ? 'x87' : 'binary128')
      : kind <= 8 && fromNumpyCode(`${isReal ? 'f' : 'i'}${kind}`)
  if (!INTRINSIC_TYPES.includes(base))
    throw new NdfileError('usage', `the type "${base}" is not defined in the spec.`)
  if (!part) throw new NdfileError('usage', `${base} of kind ${kind} is not supported.`)
  return withByteOrder(base === 'complex' ? complexType(part) : part, byteOrder)
}
