/** Where values lie along a side of the plot, or along its colour bar. */
import { type DataType, NdfileError } from '@ndfile/core'
import { valueWriter } from '../render/style'
import { labelOf, type Quantity } from './quantity'
import type { Cells } from './reduce'
import { dateMarks, type Mark, numberMarks, powerMarks } from './ticks'

/** A place runs from 0 at the left or the bottom to 1 at the other end. */
export interface Tick {
  readonly at: number
  readonly label: string
}

export interface Axis {
  readonly label: string
  /** About as many as there is room for. */
  ticks(room: number): Tick[]
}

export interface Scale extends Axis {
  /** Below 0 or above 1 for a value that is off the scale. */
  place(value: number): number
}

/** What the reader must know about a scale of values. */
export interface Notes {
  readonly range: string
  readonly caveats: readonly string[]
}

const NEAR = 1e-9

function axisOf(label: string, marks: (room: number) => Mark[], place: (value: number) => number): Axis {
  const ticks = (room: number): Tick[] =>
    marks(room)
      .map(({ value, label }) => ({ at: place(value), label }))
      .filter(({ at }) => at >= -NEAR && at <= 1 + NEAR)
      .sort((a, b) => a.at - b.at)
  return { label, ticks }
}

/** Halves keep the difference of two huge numbers finite. */
function between(low: number, high: number): (value: number) => number {
  return (value) => (value / 2 - low / 2) / (high / 2 - low / 2)
}

function widened(least: number, greatest: number): number[] {
  return least < greatest
    ? [least, greatest]
    : [-1, 1].map((side) => least + side * Math.max(Math.abs(least) / 10, 0.5))
}

export function linearScale(quantity: Quantity, least: number, greatest: number, leastStep = 0): Scale {
  const { toDate } = quantity
  const [low, high] = widened(
    ...(toDate ? ([toDate(least), toDate(greatest)] as const) : ([least, greatest] as const)),
  )
  const place = between(low, high)
  const marks = (room: number): Mark[] =>
    toDate ? dateMarks(low, high, room) : numberMarks(low, high, room, leastStep)
  return {
    ...axisOf(labelOf(quantity), marks, place),
    place: toDate ? (value) => place(toDate(value)) : place,
  }
}

/** Along cells of one size, which are counted from 0. */
export function indexAxis(name: string, length: number): Axis {
  return axisOf(name, (room) => numberMarks(0, length - 1, room, 1), between(-0.5, length - 0.5))
}

/** Along cells of one size whose centres have these values. `undefined` unless they only rise or only fall. */
export function coordinateAxis(quantity: Quantity, stored: Float64Array): Axis | undefined {
  const values = quantity.toDate ? stored.map(quantity.toDate) : stored
  const [first, last] = [values[0], values[values.length - 1]]
  const sign = Math.sign(last - first)
  if (!sign || !values.every((value, i) => i === 0 || Math.sign(value - values[i - 1]) === sign))
    return undefined
  const [low, high] = [Math.min(first, last), Math.max(first, last)]
  function place(value: number): number {
    const after = values.findIndex((centre) => sign * (centre - value) >= 0)
    const next = after < 0 ? values.length - 1 : Math.max(after, 1)
    return (next - 0.5 + between(values[next - 1], values[next])(value)) / values.length
  }
  return axisOf(
    labelOf(quantity),
    (room) => (quantity.toDate ? dateMarks : numberMarks)(low, high, room),
    place,
  )
}

export function reversed(axis: Axis): Axis {
  return {
    ...axis,
    ticks: (room) =>
      axis
        .ticks(room)
        .map(({ at, label }) => ({ at: 1 - at, label }))
        .reverse(),
  }
}

export function finiteSorted(arrays: readonly Float64Array[]): Float64Array {
  return Float64Array.from(arrays.flatMap((values) => Array.from(values)))
    .filter(Number.isFinite)
    .sort()
}

/** The whole range, except at an end that lies far beyond the middle 98% of the values. */
function robustRange(sorted: Float64Array): number[] {
  const [least, greatest] = [sorted[0], sorted[sorted.length - 1]]
  const tail = Math.floor(sorted.length / 100)
  const [low, high] = [sorted[tail], sorted[sorted.length - 1 - tail]]
  const reach = high - low || Number.POSITIVE_INFINITY
  return [low - least > reach ? low : least, greatest - high > reach ? high : greatest]
}

export interface ScaleOptions {
  readonly log?: boolean
  readonly range?: readonly number[]
  /** Lines show their extremes, and keep a margin from the frame. A map shows its means. */
  readonly isOfLines?: boolean
}

const LINE_MARGIN = 0.04

/** One scale for all of these cells. */
export function valueScale(
  quantity: Quantity,
  type: DataType,
  all: readonly Cells[],
  { log = false, range, isOfLines = false }: ScaleOptions,
): Scale & Notes {
  const [forth, back] = log ? [Math.log10, (power: number): number => 10 ** power] : [Number, Number]
  const extremes = all.map(({ min, max }) => finiteSorted([min, max])).filter(({ length }) => length > 0)
  if (extremes.length === 0)
    throw new NdfileError('not-found', `there is no ${log ? 'positive' : 'finite'} value to plot.`)
  const [least, greatest] = [
    Math.min(...extremes.map((one) => one[0])),
    Math.max(...extremes.map((one) => one[one.length - 1])),
  ]
  const shown = (isOfLines ? extremes : [finiteSorted(all.map(({ mean }) => mean))]).map((one) =>
    one.map(forth),
  )
  const ends = shown.flatMap(robustRange)
  const [low, high] = range?.map(forth) ?? widened(Math.min(...ends), Math.max(...ends))
  const margin = isOfLines && !range ? LINE_MARGIN * high - LINE_MARGIN * low : 0
  const [from, to] = [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)]

  function span(start: number, end: number): string {
    const write = valueWriter(type, start, end, 4)
    return `${write(start)} to ${write(end)}`
  }
  const leftOut = all.reduce((sum, cells) => sum + cells.leftOut, 0)
  const isClipped = shown.some((one) => one[0] < low || one[one.length - 1] > high)
  const caveats = [
    ...(isClipped ? [`scale clipped to ${span(back(low), back(high))}`] : []),
    ...(!isOfLines && !isClipped && (forth(least) < low || forth(greatest) > high)
      ? ['dots show means']
      : []),
    ...(log ? ['log scale'] : []),
    ...(leftOut > 0 ? [`${leftOut} ${log ? 'not positive or ' : ''}not finite`] : []),
  ]
  const notes = { range: `values ${span(least, greatest)}`, caveats }
  if (!log) return { ...linearScale(quantity, from, to), ...notes }
  const place = (value: number): number => between(from, to)(Math.log10(value))
  return {
    ...axisOf(labelOf(quantity), (room) => powerMarks(back(from), back(to), room), place),
    place,
    ...notes,
  }
}
