/** Prints a table as a grid under its column names, and a sparse matrix as the values that it stores. */
import { escapeUnprintable, type FieldValue, formatElement, SUMMARY_THRESHOLD, sizeOf } from '@ndfile/core'
import { type Matrix, readArray, type VariableNode, wholeRegion } from '@ndfile/formats'
import { typeLabel } from './facts'
import { printLines } from './messages'
import { displayWidth, painterFor, shortened } from './style'

export interface GridColumn {
  readonly heading: readonly string[]
  readonly alignLeft?: boolean
  cells(start: number, count: number): Promise<string[]>
}

const MOST_ROWS = 60
const EDGE_ROWS = 5
const WIDEST_CELL = 40
const BLOCK_CELLS = 2 ** 16
const GAP = '  '
const LEFT_OUT = '…'

export function variableColumn(name: string, variable: VariableNode): GridColumn {
  const { type, shape } = variable
  const write = (value: FieldValue): string =>
    Array.isArray(value) ? `[${value.map(write).join(', ')}]` : formatElement(value, type)
  return {
    heading: [escapeUnprintable(name), typeLabel(variable)],
    alignLeft: type.dtype === 'string' || shape.length > 1,
    async cells(start, count) {
      const rows = await readArray(variable, undefined, [
        { start, step: 1, count },
        ...wholeRegion(shape.slice(1)),
      ])
      const values: FieldValue = rows.toArray()
      return Array.isArray(values) ? values.map(write) : []
    },
  }
}

/** Whether its cells are small enough for a grid. */
export function suitsGrid({ shape }: VariableNode): boolean {
  return sizeOf(shape.slice(1)) <= SUMMARY_THRESHOLD
}

function countingColumn(heading: string[], text: (row: number) => number | string): GridColumn {
  return {
    heading,
    cells: async (start, count) => Array.from({ length: count }, (_, i) => String(text(start + i))),
  }
}

export function printTable(rows: number, columns: readonly GridColumn[], all: boolean): Promise<void> {
  return printGrid(rows, [countingColumn(['', ''], (row) => row), ...columns], all)
}

export function printStored({ nnz, indices, indptr, values }: Matrix, all: boolean): Promise<void> {
  function columnOf(at: number): number {
    let [low, high] = [0, indptr.length - 1]
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2)
      if (indptr[middle] <= at) low = middle
      else high = middle
    }
    return low
  }
  const columns = [
    countingColumn(['row'], (at) => indices[at]),
    countingColumn(['column'], columnOf),
    countingColumn(['value'], (at) => formatElement(values.get(at), values.type)),
  ]
  return printGrid(nnz, columns, all)
}

async function printGrid(rows: number, columns: readonly GridColumn[], all: boolean): Promise<void> {
  const paint = painterFor(process.stdout)
  const isCut = !all && rows > MOST_ROWS
  const step = isCut ? EDGE_ROWS : Math.max(Math.ceil(BLOCK_CELLS / columns.length), MOST_ROWS)
  const starts = isCut ? [0, rows - step] : Array.from({ length: Math.ceil(rows / step) }, (_, i) => i * step)
  const fit = (text: string): string => (all ? text : shortened(text, WIDEST_CELL))
  const cellsAt = async (column: GridColumn, start: number): Promise<string[]> =>
    (await column.cells(start, Math.min(step, rows - start))).map(fit)

  // Measuring first, and reading again to print, keeps memory bounded.
  const widths = new Map<GridColumn | undefined, number>([[undefined, 1]])
  async function measure(some: readonly GridColumn[]): Promise<void> {
    const widen = (column: GridColumn, texts: string[]): unknown =>
      widths.set(
        column,
        texts.reduce((most, text) => Math.max(most, displayWidth(text)), widths.get(column) ?? 1),
      )
    for (const column of some) widen(column, column.heading.map(fit))
    for (const start of starts) for (const column of some) widen(column, await cellsAt(column, start))
  }
  const room = all ? undefined : process.stdout.columns
  const candidates =
    room && columns.length > room ? [...columns.slice(0, room / 2), ...columns.slice(-room / 2)] : columns
  await measure(candidates)
  const shown = room ? thoseThatFit(candidates, (column) => widths.get(column) ?? 0, room) : columns

  const line = (text: (column: GridColumn, i: number) => string): string =>
    shown
      .map((column, i) => {
        const cell = column ? text(column, i) : LEFT_OUT
        const padding = ' '.repeat(Math.max((widths.get(column) ?? 0) - displayWidth(cell), 0))
        return column?.alignLeft ? cell + padding : padding + cell
      })
      .join(GAP)
      .trimEnd()
  await printLines(
    columns[0].heading.map((_, n) =>
      paint(
        n === 0 ? 'bold' : 'cyan',
        line(({ heading }) => fit(heading[n])),
      ),
    ),
  )
  for (const start of starts) {
    const block: string[][] = []
    for (const column of shown) block.push(column ? await cellsAt(column, start) : [])
    const lines = block[0].map((_, row) => line((_, i) => block[i][row]))
    await printLines(isCut && start > 0 ? [line(() => LEFT_OUT), ...lines] : lines)
  }
  if (isCut || shown.includes(undefined))
    await printLines([paint('dim', '--all prints every row and column')])
}

/** As many from each end as there is room for, with `undefined` for those between. */
function thoseThatFit(
  columns: readonly GridColumn[],
  widthOf: (column: GridColumn) => number,
  room: number,
): readonly (GridColumn | undefined)[] {
  const need = (some: readonly GridColumn[]): number =>
    some.reduce((sum, column) => sum + widthOf(column) + GAP.length, 0)
  if (columns.length <= 2 || need(columns) - GAP.length <= room) return columns
  const [head, rest, tail] = [columns.slice(0, 2), columns.slice(2), columns.slice(0, 0)]
  for (let atEnd = true; rest.length > 1; atEnd = !atEnd) {
    const next = rest.splice(atEnd ? -1 : 0, 1)
    if (need([...head, ...next, ...tail]) + LEFT_OUT.length > room) break
    if (atEnd) tail.unshift(...next)
    else head.push(...next)
  }
  return [...head, undefined, ...tail]
}
