/** Axis names. Users see the names alone; beside them goes what a writer needs to tie an axis to its coordinates. */
import { NdfileError } from '../errors'
import type { Shape } from './shape'
import type { AxisSlice } from './slice'

/** A name for each axis, or `null` where it has none. */
export type Dims = readonly (string | null)[]

/** Tells one HDF5 dimension scale from all others. */
export interface ScaleId {
  readonly file: symbol
  readonly address: number
}

export interface Axis {
  readonly name: string | null
  readonly unlimited?: boolean
  /** Which indices are left, of the `of` that the axis had. Absent while it is whole. */
  readonly cut?: { readonly start: number; readonly step: number; readonly of: number }
  /** HDF5's own label. */
  readonly label?: string
  /** The dimension scales that are attached to it. */
  readonly scales?: readonly ScaleId[]
  /** On the first axis of an array that is itself a dimension scale. */
  readonly scale?: ScaleId
  /** Whether the array still has the axes that its file gave it, whole and in order. */
  readonly asRead?: boolean
}

interface Dimensioned {
  readonly shape: Shape
  readonly dims?: Dims
}

export const UNNAMED: Axis = { name: null }

const details = new WeakMap<Dims, readonly Axis[]>()

/** `undefined` where no axis has a name. */
export function dimsFrom(axes: readonly Axis[]): Dims | undefined {
  if (axes.every(({ name }) => name === null)) return undefined
  const dims = Object.freeze(axes.map(({ name }) => name))
  details.set(dims, axes)
  return dims
}

export function axesOf({ shape, dims }: Dimensioned): readonly Axis[] {
  if (dims?.length !== shape.length) return shape.map(() => UNNAMED)
  return details.get(dims) ?? dims.map((name) => ({ name }))
}

/** The names after axis `i` has been taken from `sources[i]`. Where there is no such axis, it is a new one. */
export function movedDims(array: Dimensioned, sources: readonly (number | undefined)[]): Dims | undefined {
  if (!array.dims) return undefined
  const axes = axesOf(array)
  if (sources.length === axes.length && sources.every((source, axis) => source === axis)) return array.dims
  return dimsFrom(sources.map((source = -1) => ({ ...(axes[source] ?? UNNAMED), asRead: false })))
}

export function slicedDims(array: Dimensioned, slices: readonly AxisSlice[]): Dims | undefined {
  if (!array.dims) return undefined
  const isWhole = slices.map(({ step, count, kept }, axis) => kept && step > 0 && count === array.shape[axis])
  if (!isWhole.includes(false)) return array.dims
  return dimsFrom(
    axesOf(array).flatMap((axis, i) => {
      if (!slices[i].kept) return []
      const { start, step, of } = axis.cut ?? { start: 0, step: 1, of: array.shape[i] }
      const cut = { start: start + slices[i].start * step, step: step * slices[i].step, of }
      const isRestored = cut.step === 1 && slices[i].count === of
      return [{ ...axis, asRead: false, cut: isRestored ? undefined : cut }]
    }),
  )
}

/** A reshape keeps an axis that has its old length, and as many elements before it as it had. */
export function reshapedDims(array: Dimensioned, shape: Shape): Dims | undefined {
  if (!array.dims) return undefined
  const places = (lengths: Shape): string[] =>
    lengths.map((length, axis) => `${lengths.slice(0, axis).reduce((a, b) => a * b, 1)} ${length}`)
  const [before, after] = [places(array.shape), places(shape)]
  const count = (all: string[], place: string): number => all.filter((other) => other === place).length
  // Of several axes of length 1 in a row, nothing says which were added or dropped.
  return movedDims(
    array,
    after.map((place, axis) =>
      count(before, place) === count(after, place)
        ? before.indexOf(place) + axis - after.indexOf(place)
        : undefined,
    ),
  )
}

/** For names that a user gave. */
export function checkDims({ shape, dims }: Dimensioned): Dims | undefined {
  const isName = (name: unknown): boolean => name === null || (typeof name === 'string' && name !== '')
  if (dims === undefined || (Array.isArray(dims) && dims.length === shape.length && dims.every(isName)))
    return dims
  throw new NdfileError(
    'usage',
    `dims must have a name or null for each of the ${shape.length} axes, found ${JSON.stringify(dims)}.`,
  )
}
