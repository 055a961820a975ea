/** The bits of `CELL` and `RANGE`, and the values of `FORM`, in `formats/src/format/text/kinds.ts`. */
export const UNDECIDED = 0
export const MISSING = 1
export const INTEGER = 2
export const REAL = 4
export const LONG_INTEGER = 8
export const CODE = 64
export const TEXT = 128

export const NEGATIVE = 256
export const LARGE = 512
export const UNSIGNED = 1024
export const OUTSIDE = 2048

export const AS_DOUBLE = 0
export const AS_SPAN = 1
export const AS_INTEGER = 2
