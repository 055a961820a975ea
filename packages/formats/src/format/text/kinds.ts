/** What a cell may hold. Each is a bit, so that one number tells all that a column has. */
export const CELL = {
  /** Empty, or a word for "no value". */
  missing: 1,
  integer: 2,
  real: 4,
  /** An integer that float64 would round. */
  longInteger: 8,
  complex: 16,
  /** Such as `2j`, which could also be a label. */
  imaginary: 32,
  /** Digits with a leading zero, which a number would lose. */
  code: 64,
  text: 128,
} as const

export const NOT_NUMBER = CELL.code | CELL.text

/** Further bits for an integer, which tell the types that hold it. */
export const RANGE = {
  negative: 256,
  /** From 2^53 on, in magnitude. */
  large: 512,
  /** From 2^63 on. */
  unsigned: 1024,
  /** Beyond both int64 and uint64. */
  outside: 2048,
} as const

export const ANY_RANGE = RANGE.negative | RANGE.large | RANGE.unsigned | RANGE.outside

/**
 * A scan leaves eight bytes for each cell, its slot, in the form that its column asks for. A span is two 32-bit
 * places in the segment: the start, and the end or, for a quoted cell, its complement.
 */
export const FORM = { double: 0, span: 1, integer: 2 } as const
