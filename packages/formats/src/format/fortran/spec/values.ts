/** The values of expressions, and the operators and intrinsic functions on them. */
import { NdfileError, type Shape, sameShape, sizeOf } from '@ndfile/core'

export interface Numbers {
  readonly shape: Shape
  /** Column-major. */
  readonly items: readonly number[]
  /** 0 for integers and logicals. */
  readonly realKind: number
}

/** A plain number is an integer or a logical. */
export type Value = number | Numbers

export const numbersOf = (value: Value): Numbers =>
  typeof value === 'number' ? { shape: [], items: [value], realKind: 0 } : value

export const vectorOf = (items: readonly number[], realKind = 0): Numbers => ({
  shape: [items.length],
  items,
  realKind,
})

export const rounded = (value: number, realKind: number): number =>
  realKind === 0 ? Math.trunc(value) : realKind === 4 ? Math.fround(value) : value

export function valueFrom(shape: Shape, exact: readonly number[], realKind: number): Value {
  const items = exact.map((item) => rounded(item, realKind))
  return shape.length === 0 && realKind === 0 ? items[0] : { shape, items, realKind }
}

type Apply = (...items: number[]) => number
type Procedure = (...values: Value[]) => Value

/** Applies to each element. The result has the widest kind of the arguments, unless it is given. */
function elemental(apply: Apply, kind?: number): Procedure {
  return (...values) => {
    if (values.every((value) => typeof value === 'number')) return Math.trunc(apply(...values))
    const all = values.map(numbersOf)
    const [shape = [], ...others] = all.map((each) => each.shape).filter(({ length }) => length > 0)
    if (others.some((other) => !sameShape(other, shape)))
      throw new NdfileError('usage', 'the arrays of an expression differ in shape.')
    const items = Array.from({ length: sizeOf(shape) }, (_, i) =>
      apply(...all.map((each) => each.items[each.shape.length > 0 ? i : 0])),
    )
    return valueFrom(shape, items, kind ?? Math.max(...all.map(({ realKind }) => realKind)))
  }
}

const test = (holds: (a: number, b: number) => boolean): Procedure =>
  elemental((a, b) => Number(holds(a, b)), 0)

export const OPERATORS: Readonly<Record<string, Procedure>> = {
  '+': elemental((a, b) => a + b),
  '-': elemental((a, b) => a - b),
  '*': elemental((a, b) => a * b),
  '/': elemental((a, b) => a / b),
  '**': elemental((a, b) => a ** b),
  '==': test((a, b) => a === b),
  '/=': test((a, b) => a !== b),
  '<': test((a, b) => a < b),
  '<=': test((a, b) => a <= b),
  '>': test((a, b) => a > b),
  '>=': test((a, b) => a >= b),
  '.and.': test((a, b) => a !== 0 && b !== 0),
  '.or.': test((a, b) => a !== 0 || b !== 0),
  '.eqv.': test((a, b) => !a === !b),
  '.neqv.': test((a, b) => !a !== !b),
}

interface Intrinsic {
  /** Its arguments, in order; `undefined` for any number of them. */
  readonly keywords?: readonly string[]
  readonly apply: Procedure
}

function reduction(start: number, combine: Apply): Intrinsic {
  const select = elemental((item, kept) => (kept ? item : start))
  return {
    keywords: ['array', 'mask'],
    apply(array, mask?: Value) {
      // A single integer in the place of the mask is `dim`.
      if (numbersOf(array).shape.length > 1 && typeof mask === 'number')
        throw new NdfileError('usage', 'a reduction along one axis is not supported.')
      const { items, realKind } = numbersOf(mask === undefined ? array : select(array, mask))
      return valueFrom(
        [],
        [items.reduce((total, item) => rounded(combine(total, item), realKind), start)],
        realKind,
      )
    },
  }
}

function toInteger(round: Apply): Intrinsic {
  return { keywords: ['a', 'kind'], apply: (a) => elemental(round, 0)(a) }
}

function converted(value: Value, kind: Value): Value {
  const { shape, items } = numbersOf(value)
  return valueFrom(shape, items, numbersOf(kind).items[0])
}

const intKind: Apply = (digits) =>
  digits <= 2 ? 1 : digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : 16
const realKind: Apply = (digits, range) =>
  digits <= 6 && range <= 37 ? 4 : digits <= 15 && range <= 307 ? 8 : digits <= 18 ? 10 : 16

export const INTRINSICS = new Map<string, Intrinsic>(
  Object.entries<Intrinsic>({
    min: { apply: elemental(Math.min) },
    max: { apply: elemental(Math.max) },
    abs: { apply: elemental(Math.abs) },
    mod: { apply: elemental((a, p) => a % p) },
    modulo: { apply: elemental((a, p) => a - Math.floor(a / p) * p) },
    merge: { apply: elemental((a, b, mask) => (mask ? a : b)) },
    int: toInteger(Math.trunc),
    nint: toInteger((a) => Math.sign(a) * Math.round(Math.abs(a))),
    floor: toInteger(Math.floor),
    ceiling: toInteger(Math.ceil),
    real: { keywords: ['a', 'kind'], apply: (a, kind = 4) => converted(a, kind) },
    dble: { apply: (a) => converted(a, 8) },
    sum: reduction(0, (a, b) => a + b),
    product: reduction(1, (a, b) => a * b),
    maxval: reduction(-Number.MAX_VALUE, Math.max),
    minval: reduction(Number.MAX_VALUE, Math.min),
    count: reduction(0, (a, b) => a + b),
    any: reduction(0, Math.max),
    all: reduction(1, Math.min),
    is_iostat_end: { apply: elemental((status) => Number(status === -1)) },
    selected_int_kind: { keywords: ['r'], apply: elemental(intKind) },
    selected_real_kind: { keywords: ['p', 'r'], apply: (p = 0, r = 0) => elemental(realKind)(p, r) },
  }),
)
