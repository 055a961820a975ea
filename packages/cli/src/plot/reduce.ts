/** Shrinks an array to the cells of a picture while it streams by. */
import { arrayVariable, type Matrix, realBlocks, type Scope, type VariableNode } from '@ndfile/formats'

/** The dots that a picture has for its data. */
export interface Grid {
  readonly width: number
  readonly height: number
}

/** Cells in row-major order; NaN where a cell has no value to show. A line has one row. */
export interface Cells extends Grid {
  readonly mean: Float64Array
  readonly min: Float64Array
  readonly max: Float64Array
  /** The count of values that are not finite, or on a logarithmic scale not positive. */
  readonly leftOut: number
}

/** With `matrix`, which the variable stands for, only its stored values are gone through. */
export async function reduce(
  variable: VariableNode,
  grid: Grid,
  onlyPositive: boolean,
  scope: Scope,
  matrix?: Matrix,
): Promise<Cells> {
  const [rows, columns] = [1, ...variable.shape].slice(-2)
  const [height, width] = [Math.min(rows, grid.height), Math.min(columns, grid.width)]
  const counts = new Float64Array(width * height)
  const [mean, min, max] = [0, 1, 2].map(() => new Float64Array(counts.length).fill(Number.NaN))
  let leftOut = 0
  function add(cell: number, value: number, times: number): void {
    if (!Number.isFinite(value) || (onlyPositive && value <= 0)) {
      leftOut += times
      return
    }
    counts[cell] += times
    const parts = counts[cell] / times
    mean[cell] = parts === 1 ? value : mean[cell] + (value / parts - mean[cell] / parts)
    if (!(min[cell] <= value)) min[cell] = value
    if (!(max[cell] >= value)) max[cell] = value
  }
  const rowCell = (row: number): number => width * Math.floor((row * height) / rows)
  const columnCell = (column: number): number => Math.floor((column * width) / columns)

  async function addDense(): Promise<void> {
    for await (const { region, values } of realBlocks(variable, scope)) {
      const [down, across] = [{ start: 0, count: 1 }, ...region].slice(-2)
      const rowCells = Int32Array.from({ length: down.count }, (_, i) => rowCell(down.start + i))
      const columnCells = Int32Array.from({ length: across.count }, (_, i) => columnCell(across.start + i))
      const [slow, fast] = variable.layout === 'C' ? [rowCells, columnCells] : [columnCells, rowCells]
      for (let i = 0, at = 0; i < slow.length; i++)
        for (let j = 0; j < fast.length; j++) add(slow[i] + fast[j], values[at++], 1)
    }
  }

  async function addSparse({ indices, indptr, values: stored }: Matrix): Promise<void> {
    const span = (i: number, cells: number, length: number): number =>
      Math.ceil(((i + 1) * length) / cells) - Math.ceil((i * length) / cells)
    const zeros = counts.map(
      (_, cell) => span(Math.floor(cell / width), height, rows) * span(cell % width, width, columns),
    )
    let [at, column] = [0, 0]
    for await (const { values } of realBlocks(arrayVariable(stored), scope)) {
      for (const value of values) {
        while (indptr[column + 1] <= at) column++
        const row = indices[at++]
        // Of a single row or column, which is drawn as a line, one index is 0.
        const cell =
          variable.shape.length === 2 ? rowCell(row) + columnCell(column) : columnCell(row + column)
        add(cell, value, 1)
        zeros[cell]--
      }
    }
    for (const [cell, count] of zeros.entries()) if (count > 0) add(cell, 0, count)
  }

  await (matrix ? addSparse(matrix) : addDense())
  return { width, height, mean, min, max, leftOut }
}
