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
