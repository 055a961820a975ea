import { describeType, isTime, NdfileError } from '@ndfile/core'
import {
  at,
  type PreparedInput,
  prepareInput,
  type ReadOptions,
  Scope,
  stemOf,
  type TransformOptions,
  withoutSecrets,
  writeAtomically,
} from '@ndfile/formats'
import { printLines, warn } from '../render/messages'
import { humanShape } from '../render/style'
import { alongAxis, type Coordinates, namedCoordinates, ownCoordinates } from './coordinates'
import type { Figure, Kind } from './figure'
import { withColumnUnit } from './fits-units'
import { lineFigure } from './lines'
import { UNNAMED } from './quantity'
import { type Origin, rasterFigure } from './raster'
import { type Subject, subjectOf } from './subject'
import { drawSvg, imageGrid } from './svg'
import { drawInTerminal, terminalGrid } from './terminal'

export interface PlotFlags extends ReadOptions, TransformOptions {
  out?: string
  x?: string
  kind?: Kind
  origin?: Origin
  log?: boolean
  range?: number[]
  size?: number[]
  force?: boolean
}

const SIZES = { least: 4, most: 4000 }

export function plot(file: string, flags: PlotFlags): Promise<void> {
  return Scope.run({ onWarning: warn }, async (scope) => {
    checkFlags(flags)
    const input = await prepareInput(file, { ...flags, widensForUndefined: true }, scope, {
      asStored: true,
      joinsSparse: flags.var === undefined,
      notesSparse: true,
    })
    const { subject, figure } = await at(input.label, () => figureOf(input, flags))
    const { out, force = false } = flags
    const title = subject.title + (flags.slice === undefined ? '' : `[${flags.slice}]`)
    if (out === undefined) return printLines(drawInTerminal(figure, `${title}  ${factsOf(subject)}`.trim()))
    // Where the data has no name, the file's will do.
    const svg = drawSvg(
      figure,
      title.replace(/^arr_0\//, '').replace(UNNAMED, () => stemOf(input.label)),
    )
    const bytes = /\.svg$/i.test(out) ? Buffer.from(svg) : await (await import('./rasterise')).rasterise(svg)
    await at(withoutSecrets(out), () =>
      writeAtomically(out, { replace: force, sync: false, seeks: false }, scope, (store) =>
        store.write(0, bytes),
      ),
    )
  })
}

function factsOf({ parts }: Subject): string {
  const types = parts.map(({ variable: { type } }) => (isTime(type) ? describeType(type) : type.dtype))
  const { shape } = parts[0].variable
  return `${[...new Set(types)].join(', ')}  ${humanShape(parts.length > 1 ? [...shape, parts.length] : shape)}`
}

async function figureOf(
  input: PreparedInput,
  flags: PlotFlags,
): Promise<{ subject: Subject; figure: Figure }> {
  const given = flags.x === undefined ? undefined : await namedCoordinates(input, flags.x)
  const x = given && { path: given.path, length: given.variable.shape[0] }
  const subject = await subjectOf(input, { kind: flags.kind, x, isChosen: flags.var !== undefined })
  for (const { path } of subject.parts.filter(({ variable }) => 'missing_value' in variable.attrs))
    input.scope.warn(`${path}: its missing_value is drawn as data. To leave it out, add --unpack`)
  const [first] = subject.parts
  const { shape } = first.variable

  async function coordinatesOf(axis: number, named?: Coordinates): Promise<Coordinates | undefined> {
    const found = named ?? (await ownCoordinates(input, first, axis))
    const fitted = found && (await alongAxis(input, found, first, axis, flags.slice))
    if (fitted || !named || named !== given) return fitted
    throw new NdfileError(
      'usage',
      `"${named.path}" has ${named.variable.shape[0]} values, and the axis of "${first.path}" has ${shape[axis]}. Give --x a vector as long.`,
    )
  }

  const grid = (flags.out === undefined ? terminalGrid : imageGrid)(shape, flags.size)
  if (subject.kind === 'line') {
    const named =
      given ?? (subject.dates === undefined ? undefined : await namedCoordinates(input, subject.dates))
    const lines = await Promise.all(
      subject.parts.map(async (part) => ({
        ...part,
        variable: await withColumnUnit(input, part.source, part.variable),
      })),
    )
    return {
      subject,
      figure: await lineFigure(lines, await coordinatesOf(0, named), grid, flags, input.scope),
    }
  }
  const axes = {
    rows: await coordinatesOf(0),
    columns: await coordinatesOf(1, given),
    insists: given !== undefined,
  }
  const usualOrigin = input.format.name === 'fits' ? 'bottom' : 'top'
  return {
    subject,
    figure: await rasterFigure(subject, grid, { ...flags, ...axes, usualOrigin }, input.scope),
  }
}

function checkFlags({ out, range, size, log }: PlotFlags): void {
  if (out !== undefined && out !== '-' && !/\.(png|svg)$/i.test(out))
    throw new NdfileError('usage', 'plot writes SVG and PNG. End the name in .svg or .png.')
  if (range && !(range[0] < range[1] && (!log || range[0] > 0)))
    throw new NdfileError(
      'usage',
      `--range needs a low value and then a higher one${log ? ', both positive for --log' : ''}.`,
    )
  if (size?.some((length) => !(Number.isInteger(length) && length >= SIZES.least && length <= SIZES.most)))
    throw new NdfileError('usage', `--size takes whole numbers from ${SIZES.least} to ${SIZES.most}.`)
}
