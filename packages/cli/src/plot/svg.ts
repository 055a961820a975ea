/** Lays a figure out. Lengths count from the top left of the plotting area. */
import type { Shape } from '@ndfile/core'
import type { Axis, Tick } from './axes'
import { colourAt, lineColour } from './colours'
import { type Figure, fittedGrid, type Line, type RasterFigure } from './figure'
import { element, FONT_SIZE, hex, rounded, text, widthOf } from './markup'
import { encodePng } from './png'
import type { Grid } from './reduce'

const INK = '#222'
const [PADDING, TICK, GAP, BAR, SWATCH] = [12, 4, 8, 14, 20]
const [TITLE_SIZE, NOTE_SIZE, LINE_HEIGHT] = [14, 10, 18]
/** From the middle of digits down to their baseline. */
const HALF_TEXT = 0.36 * FONT_SIZE
/** A larger plot is this one magnified, so that its text keeps its share. */
const USUAL_SIDE = 560
/** Beyond the frame by this many heights, a line is as good as vertical. */
const FAR = 1000

/** In pixels. */
export function imageGrid(shape: Shape, size?: number[]): Grid {
  if (size) return { width: size[0], height: size[1] }
  return shape.length === 1 ? { width: 1120, height: 600 } : fittedGrid(shape, { width: 1120, height: 1120 })
}

/** Part of a drawing, and how far it reaches beyond the plotting area. */
interface Side {
  readonly markup: string[]
  readonly reach: number
}

const signed = ({ at, label }: Tick): Tick => ({ at, label: label.replace(/(^|e)-/g, '$1−') })
const widest = (words: readonly string[]): number => Math.max(0, ...words.map((one) => widthOf(one)))
const strokes = (d: string[], stroke = INK): string =>
  element('path', { d: d.join(''), stroke, 'stroke-width': 0.8, fill: 'none' })

function ticksAcross(axis: Axis, width: number): Tick[] {
  for (let room = Math.floor(width / 70); ; room--) {
    const ticks = axis.ticks(room).map(signed)
    const fits = (tick: Tick, i: number): boolean =>
      i === 0 ||
      (tick.at - ticks[i - 1].at) * width > (widthOf(tick.label) + widthOf(ticks[i - 1].label)) / 2 + 2 * GAP
    if (room <= 2 || ticks.every(fits)) return ticks
  }
}

const ticksUp = (axis: Axis, height: number): Tick[] => axis.ticks(Math.floor(height / 40)).map(signed)

/** `outward` is -1 on the left of `edge`, and 1 on its right. */
function uprightAxis(axis: Axis, edge: number, outward: number, height: number): Side {
  const ticks = ticksUp(axis, height)
  const beside = TICK + GAP / 2 + widest(ticks.map(({ label }) => label))
  const middle = edge + outward * (beside + GAP + FONT_SIZE / 2) + HALF_TEXT
  const markup = [
    strokes(ticks.map(({ at }) => `M${rounded(edge)} ${rounded((1 - at) * height)}h${outward * TICK}`)),
    ...ticks.map(({ at, label }) =>
      text(label, {
        x: edge + outward * (TICK + GAP / 2),
        y: (1 - at) * height + HALF_TEXT,
        'text-anchor': outward < 0 ? 'end' : 'start',
      }),
    ),
    text(axis.label, {
      transform: `translate(${rounded(middle)} ${rounded(height / 2)}) rotate(-90)`,
      'text-anchor': 'middle',
    }),
  ]
  return { markup, reach: beside + (axis.label ? GAP + FONT_SIZE : 0) }
}

function bottomAxis(axis: Axis, ticks: readonly Tick[], { width, height }: Grid): Side {
  const markup = [
    strokes(ticks.map(({ at }) => `M${rounded(at * width)} ${rounded(height)}v${TICK}`)),
    ...ticks.map(({ at, label }) =>
      text(label, { x: at * width, y: height + LINE_HEIGHT, 'text-anchor': 'middle' }),
    ),
    text(axis.label, { x: width / 2, y: height + 2 * LINE_HEIGHT + 2, 'text-anchor': 'middle' }),
  ]
  return { markup, reach: 2 * LINE_HEIGHT + TICK }
}

function lineStyle(index: number): Record<string, string | number> {
  return {
    stroke: hex(lineColour(index)),
    'stroke-width': 1.25,
    fill: 'none',
    'stroke-linejoin': 'round',
    'stroke-linecap': 'round',
  }
}

function drawLine({ runs }: Line, index: number, { width, height }: Grid): string {
  const point = ([x, y]: readonly number[]): string =>
    `${rounded(x * width)} ${rounded((1 - Math.min(Math.max(y, -FAR), FAR)) * height)}`
  // A value between two gaps would have no length.
  const d = runs.map((run) => `M${run.map(point).join(' ')}${run.length === 1 ? 'm-.5 0h1' : ''}`).join('')
  return element('path', { d, ...lineStyle(index) })
}

function legend(lines: readonly Line[], { width, height }: Grid): Side {
  const room = Math.max(Math.floor(height / LINE_HEIGHT), 2)
  const names = lines.map(({ name }) => name).slice(0, lines.length > room ? room - 1 : room)
  const rest = lines.length > names.length ? [`and ${lines.length - names.length} more`] : []
  const markup = [...names, ...rest].flatMap((name, i) => {
    const [x, y] = [width + 2 * GAP, (i + 0.5) * LINE_HEIGHT]
    const swatch = element('path', { d: `M${rounded(x)} ${y}h${SWATCH}`, ...lineStyle(i), 'stroke-width': 2 })
    return [i < names.length ? swatch : '', text(name, { x: x + SWATCH + GAP, y: y + HALF_TEXT })]
  })
  return { markup, reach: 3 * GAP + SWATCH + widest([...names, ...rest]) }
}

function colourBar(axis: Axis, { width, height }: Grid): Side {
  const x = width + 2 * GAP
  const stops = Array.from({ length: 10 }, (_, i) =>
    element('stop', { offset: i / 9, 'stop-color': hex(colourAt(i / 9)) }),
  )
  const { markup, reach } = uprightAxis(axis, x + BAR, 1, height)
  const bar = [
    element('linearGradient', { id: 'colours', x1: 0, y1: 1, x2: 0, y2: 0 }, ...stops),
    element('rect', { x, width: BAR, height, fill: 'url(#colours)', stroke: INK, 'stroke-width': 0.8 }),
  ]
  return { markup: [...bar, ...markup], reach: 2 * GAP + BAR + reach }
}

function drawRaster(figure: RasterFigure, area: Grid): string {
  const png = Buffer.from(encodePng(figure, (x, y) => figure.dot(x, y)?.colour))
  const href = `data:image/png;base64,${png.toString('base64')}`
  return element('image', {
    ...area,
    preserveAspectRatio: 'none',
    'image-rendering': 'optimizeSpeed',
    'xlink:href': href,
  })
}

function drawLines(figure: Figure & { lines: readonly Line[] }, across: readonly Tick[], area: Grid): string {
  const rules = [
    ...across.map(({ at }) => `M${rounded(at * area.width)} 0v${rounded(area.height)}`),
    ...ticksUp(figure.y, area.height).map(
      ({ at }) => `M0 ${rounded((1 - at) * area.height)}h${rounded(area.width)}`,
    ),
  ]
  return [
    strokes(rules, '#e6e6e6'),
    element('clipPath', { id: 'area' }, element('rect', { ...area })),
    element('g', { 'clip-path': 'url(#area)' }, ...figure.lines.map((line, i) => drawLine(line, i, area))),
  ].join('\n')
}

export function drawSvg(figure: Figure, title: string): string {
  const zoom = Math.max(Math.max(figure.width, figure.height) / USUAL_SIDE, 1)
  const area = { width: figure.width / zoom, height: figure.height / zoom }
  const across = ticksAcross(figure.x, area.width)
  const [left, bottom] = [uprightAxis(figure.y, 0, -1, area.height), bottomAxis(figure.x, across, area)]
  const right =
    'lines' in figure
      ? figure.lines.length > 1 && legend(figure.lines, area)
      : figure.colourBar && colourBar(figure.colourBar, area)
  const caveats = figure.caveats.filter((caveat) => caveat !== 'log scale')
  const note = caveats.length > 0 ? [figure.range, ...caveats].join(', ') : ''

  /** How far texts that are centred at these places reach beyond the two ends of the area. */
  const centred = [
    ...across.map(({ at, label }) => [at, widthOf(label)]),
    [0.5, widthOf(title, TITLE_SIZE)],
    [0.5, widthOf(figure.x.label)],
  ]
  const toLeft = Math.max(left.reach, ...centred.map(([at, width]) => width / 2 - at * area.width))
  const toRight = Math.max(
    right ? right.reach : 0,
    widthOf(note, NOTE_SIZE) - area.width,
    ...centred.map(([at, width]) => width / 2 - (1 - at) * area.width),
  )
  const overhang =
    Math.max(widthOf(figure.y.label), 'lines' in figure ? 0 : widthOf(figure.colourBar?.label ?? '')) / 2 -
    area.height / 2
  const above = Math.max(title ? TITLE_SIZE + GAP : 0, overhang)
  const below = Math.max(bottom.reach + (note ? LINE_HEIGHT : 0), overhang)

  // In whole pixels, so that those of a heat map fall on those of the PNG.
  const [x, y, width, height] = [toLeft + PADDING, above + PADDING, toRight + PADDING, below + PADDING].map(
    (length) => Math.ceil(length * zoom),
  )
  const size = { width: x + figure.width + width, height: y + figure.height + height }
  const drawing = [
    'lines' in figure ? drawLines(figure, across, area) : drawRaster(figure, area),
    element('rect', { ...area, fill: 'none', stroke: INK, 'stroke-width': 0.8 }),
    ...[left, bottom, right].flatMap((side) => (side ? side.markup : [])),
    text(title, { x: area.width / 2, y: -GAP, 'font-size': TITLE_SIZE, 'text-anchor': 'middle' }),
    text(note, { y: area.height + bottom.reach + LINE_HEIGHT - TICK, 'font-size': NOTE_SIZE, fill: '#666' }),
  ]
  const style = {
    'font-family': "'DejaVu Sans', Verdana, Arial, sans-serif",
    'font-size': FONT_SIZE,
    fill: INK,
  }
  const namespaces = { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' }
  return `${element(
    'svg',
    { ...namespaces, ...size, viewBox: `0 0 ${size.width} ${size.height}` },
    element('rect', { ...size, fill: '#fff' }),
    element('g', { transform: `translate(${x} ${y}) scale(${zoom})`, ...style }, ...drawing.filter(Boolean)),
  )}\n`
}
