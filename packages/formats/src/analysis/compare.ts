/** Compares two variables of one shape, block by block. */

import {
  axesFastestFirst,
  type DataOf,
  type DataType,
  type DType,
  type FieldValue,
  isComplex,
  isNumber,
  isTime,
  NAT,
  packedArray,
  packedStrides,
  timeConverter,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import { blocksOf } from '../ops/blocks'
import { inLayout, keepingLastSlab } from '../ops/reorder'
import type { VariableNode } from '../tree/nodes'
import { type Region, regionSize } from '../tree/region'
import { decodeValues } from './reals'

export interface Tolerance {
  /** Numbers agree where `|a - b| <= atol + rtol * |b|`, as in NumPy. Both are 0 by default. */
  rtol?: number
  atol?: number
}

export interface Mismatch {
  readonly index: number[]
  readonly a: FieldValue
  readonly b: FieldValue
  /** `|a - b|`, for times in the unit of `a`; NaN where the two have no distance. */
  readonly distance: number
}

export interface Mismatches {
  readonly count: number
  /** In row-major order, whatever the layouts. */
  readonly first: Mismatch
  readonly largest: Mismatch
}

export function canCompare(a: DataType, b: DataType): boolean {
  if (isTime(a) && isTime(b)) return timeConverter(a, b) !== undefined
  return isNumber(a)
    ? isNumber(b)
    : a.dtype === b.dtype && (a.dtype === 'string' || a.itemSize === b.itemSize)
}

/** How far apart the elements at an index are; `undefined` where they agree. */
type Gauge = (i: number) => number | undefined

function numberGauge(
  x: ArrayLike<number | bigint>,
  y: ArrayLike<number | bigint>,
  { rtol = 0, atol = 0 }: Tolerance,
): Gauge {
  return (i) => {
    const [a, b] = [x[i], y[i]]
    // These operators compare a bigint with a number exactly.
    if ((a <= b && a >= b) || (Number.isNaN(a) && Number.isNaN(b))) return undefined
    const whole =
      (typeof a === 'bigint' || typeof b === 'bigint') &&
      [a, b].every((value) => Number.isInteger(Number(value)))
    const distance = Math.abs(whole ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b))
    return Number.isFinite(distance) && distance <= atol + rtol * Math.abs(Number(b)) ? undefined : distance
  }
}

function complexGauge(
  x: Exclude<DataOf, string[]>,
  y: Exclude<DataOf, string[]>,
  types: DataType[],
  { rtol = 0, atol = 0 }: Tolerance,
): Gauge {
  const parts = [x, y].map((data, side) => {
    const part = (offset: number): number[] =>
      Array.from({ length: data.length / 2 }, (_, i) => Number(data[2 * i + offset]))
    return isComplex(types[side])
      ? { re: part(0), im: part(1) }
      : { re: data, im: new Uint8Array(data.length) }
  })
  const [real, imaginary] = [
    numberGauge(parts[0].re, parts[1].re, {}),
    numberGauge(parts[0].im, parts[1].im, {}),
  ]
  return (i) => {
    const distance = Math.hypot(real(i) ?? 0, imaginary(i) ?? 0)
    const allowed = atol + rtol * Math.hypot(Number(parts[1].re[i]), parts[1].im[i])
    return distance === 0 || (Number.isFinite(distance) && distance <= allowed) ? undefined : distance
  }
}

function gaugeFor(x: DataOf, y: DataOf, a: DataType, b: DataType, tolerance: Tolerance): Gauge {
  if (Array.isArray(x) || Array.isArray(y)) return (i) => (x[i] === y[i] ? undefined : Number.NaN)
  if (isTime(a) && isTime(b)) {
    const [forth = BigInt, back = BigInt] = [timeConverter(a, b), timeConverter(b, a)]
    return (i) => {
      const [p, q] = [BigInt(x[i]), BigInt(y[i])]
      if (p === NAT || q === NAT) return p === q ? undefined : Number.NaN
      if (forth(p) === q && back(q) === p) return undefined
      // Measured in the finer unit.
      const ratio = Number(forth(p + 1n) - forth(p))
      return Math.abs(ratio > 1 ? Number(forth(p) - q) / ratio : Number(p - back(q)))
    }
  }
  if (isComplex(a) || isComplex(b)) return complexGauge(x, y, [a, b], tolerance)
  if (isNumber(a)) return numberGauge(x, y, tolerance)
  return (i) => {
    for (let at = i * a.itemSize; at < (i + 1) * a.itemSize; at++) if (x[at] !== y[at]) return Number.NaN
    return undefined
  }
}

export async function compare(
  a: VariableNode,
  b: VariableNode,
  tolerance: Tolerance,
  scope: Scope,
): Promise<Mismatches | undefined> {
  const { shape, layout } = a
  const other = keepingLastSlab(inLayout(b, layout, scope))
  const [axes, rowMajor] = [axesFastestFirst(shape.length, layout), packedStrides(shape, 'C', 1)]
  function positionOf(region: Region, i: number): number {
    let [position, rest] = [0, i]
    for (const axis of axes) {
      position += (region[axis].start + (rest % region[axis].count)) * rowMajor[axis]
      rest = Math.floor(rest / region[axis].count)
    }
    return position
  }

  let count = 0
  let first: (Mismatch & { position: number }) | undefined
  let largest = first
  for await (const { region, stored } of blocksOf(inLayout(a, layout, scope), 2 ** 20)) {
    scope.checkAborted()
    const size = regionSize(region)
    const [x, y] = [decodeValues(stored, size, a.type), decodeValues(await other.read(region), size, b.type)]
    const gauge = gaugeFor(x, y, a.type, b.type, tolerance)
    const element = (type: DataType, data: DataOf, i: number): FieldValue =>
      packedArray<DType>(type, data, [size], 'C').get(i)
    const mismatch = (i: number, position: number, distance: number): Mismatch & { position: number } => {
      const index = shape.map((length, axis) => Math.floor(position / rowMajor[axis]) % length)
      return { index, a: element(a.type, x, i), b: element(b.type, y, i), distance, position }
    }
    for (let i = 0; i < size; i++) {
      const distance = gauge(i)
      if (distance === undefined) continue
      count++
      const position = positionOf(region, i)
      if (!first || position < first.position) first = mismatch(i, position, distance)
      if (
        !largest ||
        isLarger(distance, largest.distance) ||
        (distance === largest.distance && position < largest.position)
      )
        largest = mismatch(i, position, distance)
    }
  }
  const bare = ({ index, a, b, distance }: Mismatch): Mismatch => ({ index, a, b, distance })
  return first && largest && { count, first: bare(first), largest: bare(largest) }
}

/** A distance that can be measured says more than one that cannot. */
function isLarger(distance: number, than: number): boolean {
  return distance > than || (Number.isNaN(than) && !Number.isNaN(distance))
}
