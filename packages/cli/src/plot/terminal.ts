/** A figure in characters: lines in Braille, and all else in half blocks, with 1×2 dots to a character. */
import { escapeUnprintable, type Shape } from '@ndfile/core'
import { painterFor, usesColour } from '../render/style'
import { reversed, type Tick } from './axes'
import { brailleRows } from './braille'
import { type Colour, colourAt, lineColour } from './colours'
import { type Figure, fittedGrid, type LineFigure, type RasterFigure } from './figure'
import type { Grid } from './reduce'

type Dot = ReturnType<RasterFigure['dot']>

const MARGIN = { columns: 14, rows: 9 }

export function terminalGrid(shape: Shape, size?: number[]): Grid {
  const { columns, rows } = process.stdout
  const [width, height] = size ?? [
    Math.max((columns || 80) - MARGIN.columns, 8),
    Math.max((rows || 28) - MARGIN.rows, 4),
  ]
  if (shape.length === 1) return { width: 2 * width, height: 4 * (size ? height : Math.min(height, 16)) }
  const room = { width, height: 2 * height }
  const grid = size ? room : fittedGrid(shape, room)
  return { ...grid, height: grid.height + (grid.height % 2) }
}

const SHADES = '.:-=+*#%@'

function ink(layer: 38 | 48, colour: Colour): string {
  if (/truecolor|24bit/.test(process.env.COLORTERM ?? '')) return `\x1b[${layer};2;${colour.join(';')}m`
  // The levels of the 6×6×6 cube are 0, then 95 to 255 in steps of 40.
  const cube = colour.reduce(
    (index, level) => 6 * index + (level < 48 ? 0 : Math.max(Math.round((level - 55) / 40), 1)),
    0,
  )
  return `\x1b[${layer};5;${16 + cube}m`
}

function halfBlocks(upper: Dot, lower: Dot): string {
  const [first, last] = [upper ?? lower, lower ?? upper]
  if (!first || !last) return ' '
  if (!usesColour(process.stdout))
    return SHADES[Math.round(((first.lightness + last.lightness) / 2) * (SHADES.length - 1))]
  return `${ink(38, first.colour)}${upper && lower ? ink(48, lower.colour) : ''}${upper ? '▀' : '▄'}\x1b[0m`
}

function inLineColour(text: string, line: number | undefined): string {
  return line === undefined || !usesColour(process.stdout)
    ? text
    : `${ink(38, lineColour(line))}${text}\x1b[0m`
}

const slotOf = ({ at }: Tick, count: number): number =>
  Math.min(Math.max(Math.floor(at * count), 0), count - 1)

/** Labels under their ticks; one that would touch the one before is left out. */
function labelLine(ticks: readonly Tick[], count: number, indent: number): string {
  return ticks.reduce((line, tick) => {
    const start = indent + slotOf(tick, count) - (tick.label.length >> 1)
    return start > line.length || line === '' ? line.padEnd(start) + tick.label : line
  }, '')
}

/** The rows of the plotting area, and those of its key once their indent is known. */
interface Body {
  readonly rows: string[]
  readonly columns: number
  key(indent: number): string[]
}

function linesBody(figure: LineFigure): Body {
  const names = figure.lines.map(({ name }, i) => `${inLineColour('━━', i)} ${escapeUnprintable(name)}`)
  return {
    rows: brailleRows(figure).map((row) => row.map(({ text, line }) => inLineColour(text, line)).join('')),
    columns: figure.width / 2,
    key: (indent) => (names.length > 1 ? [' '.repeat(indent) + names.join('  ')] : []),
  }
}

function rasterBody({ width, height, dot, colourBar }: RasterFigure): Body {
  const across = (cell: (x: number) => string): string =>
    Array.from({ length: width }, (_, x) => cell(x)).join('')
  const barDot = (x: number): Dot => ({ colour: colourAt(x / (width - 1)), lightness: x / (width - 1) })
  return {
    rows: Array.from({ length: height / 2 }, (_, row) =>
      across((x) => halfBlocks(dot(x, 2 * row), dot(x, 2 * row + 1))),
    ),
    columns: width,
    key: (indent) =>
      colourBar
        ? [
            ' '.repeat(indent) + across((x) => halfBlocks(barDot(x), barDot(x))),
            painterFor(process.stdout)(
              'dim',
              labelLine(colourBar.ticks(Math.floor(width / 10)), width, indent),
            ),
          ]
        : [],
  }
}

export function drawInTerminal(figure: Figure, title: string): string[] {
  const paint = painterFor(process.stdout)
  const { rows, columns, key } = 'lines' in figure ? linesBody(figure) : rasterBody(figure)
  const [down, across] = [
    reversed(figure.y).ticks(Math.floor(rows.length / 3)),
    figure.x.ticks(Math.floor(columns / 12)),
  ]
  const indent = Math.max(0, ...down.map(({ label }) => label.length)) + 2
  const body = rows.map((cells, row) => {
    const tick = down.find((candidate) => slotOf(candidate, rows.length) === row)
    return paint('dim', (tick ? `${tick.label} ┤` : '│').padStart(indent)) + cells
  })
  const marks = Array.from({ length: columns }, (_, x) =>
    across.some((tick) => slotOf(tick, columns) === x) ? '┬' : '─',
  )
  const labels = {
    x: figure.x.label,
    y: figure.y.label,
    colour: 'lines' in figure ? '' : figure.colourBar?.label,
  }
  const named = Object.entries(labels).flatMap(([axis, label]) =>
    label ? `${axis}: ${escapeUnprintable(label)}` : [],
  )
  const lines = [
    paint('bold', escapeUnprintable(title)),
    ...body,
    paint('dim', '└'.padStart(indent) + marks.join('')),
    paint('dim', labelLine(across, columns, indent)),
    ...key(indent),
    paint('dim', named.join(', ')),
    [figure.range, ...figure.caveats].join(', '),
  ]
  return lines.map((line) => line.trimEnd())
}
