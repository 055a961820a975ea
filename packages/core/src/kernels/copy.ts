/** The one routine that moves elements between strided views: it gathers, scatters, flips and transposes. */
import { indicesOf, type Shape } from '../array/shape'
import { viewOf } from '../binary/bytes'
import type { Stored } from '../dtype/types'

/** Offset and strides count entries of `data`. */
export interface StoredView {
  readonly data: Stored
  readonly offset: number
  readonly stride: readonly number[]
}

interface Axis {
  count: number
  to: number
  from: number
}

/** Few columns keep the source's lines in the cache even where a power-of-two stride puts them all in one set. */
const TILE = { rows: 512, columns: 8 }
/** From this many bytes on, a native copy of each run beats a loop. */
const LONG_RUN = 128

/** Copies a box of `shape`, whose elements take `itemLength` entries each. The views must not overlap. */
export function copyStrided(target: StoredView, source: StoredView, shape: Shape, itemLength: number): void {
  if (itemLength === 0 || shape.includes(0)) return
  const axes = mergeAxes(shape.map((count, i) => ({ count, to: target.stride[i], from: source.stride[i] })))
  let run = itemLength
  const last = axes.at(-1)
  if (last && last.to === run && last.from === run) {
    run *= last.count
    axes.pop()
  }

  // The innermost plane pairs the target's fastest axis with the source's.
  const single: Axis = { count: 1, to: 0, from: 0 }
  const columns = axes.pop() ?? single
  const rows = axes.sort((a, b) => Math.abs(b.from) - Math.abs(a.from)).pop() ?? single
  const copyPlane = planeCopier(target, source, [...axes, rows, columns], run)
  for (const index of indicesOf(axes.map((axis) => axis.count))) {
    let to = target.offset
    let from = source.offset
    axes.forEach((axis, i) => {
      to += axis.to * index[i]
      from += axis.from * index[i]
    })
    copyPlane(to, from)
  }
}

/** Orders the axes as the target stores them, slowest first, and joins neighbours that step as one. */
function mergeAxes(axes: Axis[]): Axis[] {
  const merged: Axis[] = []
  for (const axis of axes.filter(({ count }) => count > 1).sort((a, b) => Math.abs(b.to) - Math.abs(a.to))) {
    const outer = merged.at(-1)
    if (outer && outer.to === axis.to * axis.count && outer.from === axis.from * axis.count) {
      Object.assign(outer, axis, { count: outer.count * axis.count })
    } else {
      merged.push(axis)
    }
  }
  return merged
}

type PlaneCopier = (to: number, from: number) => void

function planeCopier(target: StoredView, source: StoredView, axes: Axis[], run: number): PlaneCopier {
  const [rows, columns] = axes.slice(-2)
  const { data: output } = target
  const { data: input } = source
  if (Array.isArray(output) || Array.isArray(input)) {
    return (to, from) => copyTiles<unknown>(output, to, input, from, rows, columns, run)
  }
  if (run >= LONG_RUN) return (to, from) => copyRuns(output, to, input, from, rows, columns, run)

  // Whole words move faster than bytes. Integers, because a float register may alter a NaN.
  const offsets = [run, target.offset, source.offset, output.byteOffset, input.byteOffset]
  const steps = [...offsets, ...axes.flatMap((axis) => [axis.to, axis.from])]
  const { unit, Units } =
    UNITS.find(({ unit }) => (unit < 8 || run <= 16) && steps.every((step) => step % unit === 0)) ?? UNITS[3]
  // A number among packed records lies at any address.
  if (unit < 4 && run % 4 === 0 && rows.count === 1) {
    const [outputView, inputView] = [viewOf(output), viewOf(input)]
    return (to, from) => copyUnalignedLine(outputView, to, inputView, from, columns, run)
  }
  const scale = ({ count, to, from }: Axis): Axis => ({ count, to: to / unit, from: from / unit })
  const unitsOf = ({ buffer, byteOffset, length }: Uint8Array): Units =>
    new Units(buffer, byteOffset, Math.floor(length / unit))
  const [outputUnits, inputUnits] = [unitsOf(output), unitsOf(input)]
  const [unitRows, unitColumns] = [scale(rows), scale(columns)]
  return (to, from) =>
    copyTiles<number | bigint>(
      outputUnits,
      to / unit,
      inputUnits,
      from / unit,
      unitRows,
      unitColumns,
      run / unit,
    )
}

type Units = BigInt64Array | Int32Array | Uint16Array | Uint8Array

const UNITS: {
  unit: number
  Units: new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Units
}[] = [
  { unit: 8, Units: BigInt64Array },
  { unit: 4, Units: Int32Array },
  { unit: 2, Units: Uint16Array },
  { unit: 1, Units: Uint8Array },
]

function copyRuns(
  output: Uint8Array,
  to: number,
  input: Uint8Array,
  from: number,
  rows: Axis,
  columns: Axis,
  run: number,
): void {
  for (let row = 0; row < rows.count; row++) {
    for (let column = 0; column < columns.count; column++) {
      const start = from + row * rows.from + column * columns.from
      output.set(input.subarray(start, start + run), to + row * rows.to + column * columns.to)
    }
  }
}

function copyTiles<T>(
  output: Record<number, T>,
  to: number,
  input: ArrayLike<T>,
  from: number,
  rows: Axis,
  columns: Axis,
  run: number,
): void {
  // Where the source too is read along the columns, cutting them gains nothing.
  const tileWidth =
    Math.abs(columns.from) <= Math.abs(rows.from) || rows.count === 1 ? columns.count : TILE.columns
  const copyLine = output instanceof BigInt64Array ? copyWideLine : copyAnyLine
  for (let top = 0; top < rows.count; top += TILE.rows) {
    const bottom = Math.min(top + TILE.rows, rows.count)
    for (let left = 0; left < columns.count; left += tileWidth) {
      const width = Math.min(tileWidth, columns.count - left)
      for (let row = top; row < bottom; row++)
        copyLine(
          output,
          to + row * rows.to + left * columns.to,
          input,
          from + row * rows.from + left * columns.from,
          columns,
          width,
          run,
        )
    }
  }
}

function copyAnyLine<T>(
  output: Record<number, T>,
  to: number,
  input: ArrayLike<T>,
  from: number,
  steps: Axis,
  count: number,
  run: number,
): void {
  for (let n = count, t = to, f = from; n > 0; n--, t += steps.to, f += steps.from) {
    output[t] = input[f]
    for (let k = 1; k < run; k++) output[t + k] = input[f + k]
  }
}

/** Sees only 64-bit words: a loop that has met other arrays too would make a bigint of each. */
function copyWideLine<T>(
  output: Record<number, T>,
  to: number,
  input: ArrayLike<T>,
  from: number,
  steps: Axis,
  count: number,
  run: number,
): void {
  for (let k = 0; k < run; k++)
    for (let n = count, t = to + k, f = from + k; n > 0; n--, t += steps.to, f += steps.from)
      output[t] = input[f]
}

function copyUnalignedLine(
  output: DataView,
  to: number,
  input: DataView,
  from: number,
  steps: Axis,
  run: number,
): void {
  const { count, to: toStep, from: fromStep } = steps
  for (let n = count, t = to, f = from; n > 0; n--, t += toStep, f += fromStep) {
    // Both loads come before the stores, which they might otherwise wait for.
    const head = input.getInt32(f, true)
    const tail = input.getInt32(f + run - 4, true)
    output.setInt32(t, head, true)
    output.setInt32(t + run - 4, tail, true)
    for (let k = 4; k < run - 4; k += 4) output.setInt32(t + k, input.getInt32(f + k, true), true)
  }
}
