/** Lines keep the least and the greatest value of each stretch, so that a spike shows however long they are. */
import { NdfileError } from '@ndfile/core'
import type { Scope } from '@ndfile/formats'
import { finiteSorted, linearScale, type Scale, type ScaleOptions, valueScale } from './axes'
import type { Coordinates } from './coordinates'
import type { LineFigure, Point } from './figure'
import { labelOf, type Quantity, quantityOf } from './quantity'
import { type Cells, type Grid, reduce } from './reduce'
import type { Drawn } from './subject'

/** Given positions may go back and forth, as an orbit's do, and then take more stretches than there are dots. */
const STRETCHES_OF_A_CURVE = 10_000

/** The places at which each stretch starts and ends. */
interface Abscissa {
  readonly scale: Scale
  ends(stretch: number): number[]
}

function byIndex(name: string, length: number, stretches: number): Abscissa {
  const scale = linearScale({ name }, 0, length - 1, 1)
  const startOf = (stretch: number): number => Math.ceil((stretch * length) / stretches)
  return { scale, ends: (stretch) => [scale.place(startOf(stretch)), scale.place(startOf(stretch + 1) - 1)] }
}

/** The two extremes of a stretch, in the order in which its neighbour suggests that they came. */
function extremesAt({ min, max, mean }: Cells, i: number): [number, number] {
  const isFalling = i > 0 ? mean[i] < mean[i - 1] : mean[1] < mean[0]
  return isFalling ? [max[i], min[i]] : [min[i], max[i]]
}

function byCoordinates({ quantity, path }: Coordinates, cells: Cells): Abscissa {
  const known = finiteSorted([cells.min, cells.max])
  if (known.length === 0) throw new NdfileError('not-found', `"${path}" has no finite value to plot along.`)
  const scale = linearScale(quantity, known[0], known[known.length - 1])
  const place = (value: number): number => (Number.isNaN(value) ? value : scale.place(value))
  return { scale, ends: (i) => extremesAt(cells, i).map(place) }
}

function runsOf(cells: Cells, abscissa: Abscissa, scale: Scale): Point[][] {
  const { min } = cells
  const runs: Point[][] = [[]]
  for (let i = 0; i < min.length; i++) {
    const [start, end] = abscissa.ends(i)
    if (Number.isNaN(min[i] + start)) {
      runs.push([])
      continue
    }
    const [first, last] = extremesAt(cells, i).map(scale.place)
    runs[runs.length - 1].push([start, first])
    if (start !== end || first !== last) runs[runs.length - 1].push([end, last])
  }
  return runs.filter(({ length }) => length > 0)
}

/** What all lines have in common goes on the axis, and the rest in the legend. */
function commonQuantity(quantities: readonly Quantity[]): Quantity {
  const [first] = quantities
  if (quantities.length === 1) return first
  const share = (key: 'name' | 'unit'): string | undefined =>
    quantities.every((one) => one[key] === first[key]) ? first[key] : undefined
  return {
    name: share('name') ?? '',
    unit: share('unit'),
    toDate: quantities.every(({ toDate }) => toDate) ? first.toDate : undefined,
  }
}

export async function lineFigure(
  parts: readonly Drawn[],
  x: Coordinates | undefined,
  grid: Grid,
  options: ScaleOptions,
  scope: Scope,
): Promise<LineFigure> {
  const [{ variable }] = parts
  const stretches = { width: x ? Math.max(STRETCHES_OF_A_CURVE, grid.width) : 2 * grid.width, height: 1 }
  const cells: Cells[] = []
  for (const part of parts)
    cells.push(await reduce(part.variable, stretches, options.log === true, scope, part.matrix))
  const abscissa = x
    ? byCoordinates(x, await reduce(x.variable, stretches, false, scope))
    : byIndex(variable.dims?.[0] ?? 'index', variable.shape[0], cells[0].width)

  const quantities = parts.map((part) => quantityOf(part.variable, part.path))
  const common = commonQuantity(quantities)
  const scale = valueScale(common, variable.type, cells, { ...options, isOfLines: true })
  const lines = quantities.map(({ name, unit }, i) => ({
    name: labelOf({ name: common.name ? parts[i].path : name, unit: common.unit ? undefined : unit }),
    runs: runsOf(cells[i], abscissa, scale),
  }))
  return { ...grid, x: abscissa.scale, y: scale, range: scale.range, caveats: scale.caveats, lines }
}
