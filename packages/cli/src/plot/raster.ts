/** Heat maps and pictures take the mean of the values in each dot. */
import { NdfileError } from '@ndfile/core'
import type { Scope } from '@ndfile/formats'
import {
  type Axis,
  coordinateAxis,
  finiteSorted,
  indexAxis,
  reversed,
  type ScaleOptions,
  valueScale,
} from './axes'
import { colourAt } from './colours'
import type { Coordinates } from './coordinates'
import type { RasterFigure } from './figure'
import { quantityOf } from './quantity'
import { type Cells, type Grid, reduce } from './reduce'
import type { Subject } from './subject'

export type Origin = 'top' | 'bottom'

export interface RasterOptions extends ScaleOptions {
  readonly origin?: Origin
  /** Where the origin is if neither the user nor the coordinates of the rows decide. */
  readonly usualOrigin: Origin
  readonly rows?: Coordinates
  readonly columns?: Coordinates
  /** Whether the user has named the coordinates of the columns. */
  readonly insists: boolean
}

/** Coordinates are held in memory, as the means of this many stretches at most. */
const MOST_COORDINATES = 100_000

async function axisAlong(
  coordinates: Coordinates | undefined,
  scope: Scope,
): Promise<(Axis & { rises: boolean }) | undefined> {
  if (!coordinates) return undefined
  const { mean } = await reduce(coordinates.variable, { width: MOST_COORDINATES, height: 1 }, false, scope)
  const axis = coordinateAxis(coordinates.quantity, mean)
  return axis && { ...axis, rises: mean[0] < mean[1] }
}

/** Bytes have all of their range, and so have floats that keep within 0 and 1. Others are stretched over their own. */
function pictureRange({ parts }: Subject, cells: readonly Cells[]): number[] | undefined {
  if (parts[0].variable.type.dtype === 'uint8') return [0, 255]
  const extremes = finiteSorted(cells.flatMap(({ min, max }) => [min, max]))
  return extremes[0] >= 0 && extremes[extremes.length - 1] <= 1 ? [0, 1] : undefined
}

const clamped = (place: number): number => Math.min(Math.max(place, 0), 1)

export async function rasterFigure(
  subject: Subject,
  grid: Grid,
  options: RasterOptions,
  scope: Scope,
): Promise<RasterFigure> {
  const { parts, kind, title } = subject
  const [{ variable }] = parts
  const { shape, dims, type } = variable
  const cells: Cells[] = []
  for (const part of parts)
    cells.push(await reduce(part.variable, grid, options.log === true, scope, part.matrix))
  const range = options.range ?? (kind === 'image' && !options.log ? pictureRange(subject, cells) : undefined)
  const quantity = quantityOf(variable, title)
  const scale = valueScale(quantity, type, cells.slice(0, 3), { ...options, range })

  const [rows, columns] = [await axisAlong(options.rows, scope), await axisAlong(options.columns, scope)]
  if (options.insists && !columns)
    throw new NdfileError('usage', 'along a heat map or a picture, --x must only rise or only fall.')
  const origin = options.origin ?? (rows ? (rows.rises ? 'bottom' : 'top') : options.usualOrigin)
  const upward = rows ?? indexAxis(dims?.[0] ?? 'row', shape[0])

  const [{ width, height }] = cells
  function dot(x: number, y: number): ReturnType<RasterFigure['dot']> {
    const row = Math.floor(((origin === 'top' ? y : grid.height - 1 - y) * height) / grid.height)
    const means = cells.map(({ mean }) => mean[row * width + Math.floor((x * width) / grid.width)])
    if (means.some(Number.isNaN)) return undefined
    const [red, green = red, blue = red, opacity = 1] = means.map((mean) => clamped(scale.place(mean)))
    if (kind === 'map') return { colour: colourAt(red), lightness: red }
    const colour = [red, green, blue].map((level) => Math.round(255 * (1 - opacity * (1 - level))))
    return { colour, lightness: (colour[0] + colour[1] + colour[2]) / (3 * 255) }
  }
  return {
    ...grid,
    x: columns ?? indexAxis(dims?.[1] ?? 'column', shape[1]),
    y: origin === 'top' ? reversed(upward) : upward,
    range: scale.range,
    caveats: scale.caveats,
    colourBar: kind === 'map' ? scale : undefined,
    dot,
  }
}
