import {
  checkLimit,
  type DataType,
  decode,
  encodeUtf8,
  formatShape,
  isInteger,
  isNumber,
  leafTypes,
  NdfileError,
  numberType,
  option,
  readField,
  type Stored,
  sizeOf,
  squeezed,
  storedAsOf,
  storedBytes,
} from '@ndfile/core'
import { breathe, type Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { costOf } from '../../ops/blocks'
import { firstOnly, lossListener } from '../../ops/cast'
import { COLUMNS, columnNames } from '../../ops/columns'
import { arraysSideBySide, type FittedGroup, mapFitted } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import { keepingLastSlab } from '../../ops/reorder'
import { withUnitAxes } from '../../ops/reshape'
import type { Capacity, Writer } from '../../ops/writer'
import { listNames } from '../../tree/names'
import { changed, type VariableNode } from '../../tree/nodes'
import { type Region, wholeRegion } from '../../tree/region'
import { delimiterByte } from './delimiter'
import { cellFormatter, isFormula, quoted } from './format-cells'
import { goesAsVector, otherLengths } from './lengths'
import { writePlainRows } from './plain-rows'
import { listAsColumns } from './row-lists'

/** Rows without columns take no room in a file, so it can claim any number of them. */
const MOST_BLANK_LINES = 2 ** 24

const capacity: Capacity = {
  structure: 'paths',
  layout: { only: 'C' },
  encodings: ['utf-32', 'utf-16', 'utf-8'],
  variableLengthText: true,
  nearestType: (type) =>
    type.dtype === 'opaque' ? undefined : isNumber(type) && storedAsOf(type) ? numberType(type.dtype) : type,
  holdsAttribute: (name, _value, owner) =>
    name === COLUMNS && owner.kind === 'array' && columnNames(owner) !== undefined,
  misfits: otherLengths,
  regroups: listAsColumns,
  refusesGroup: ({ isColumn, kind }, { skipUnsupported }) =>
    isColumn
      ? 'a table of text cannot hold a column of lists or mixed values. Write .npz, .mat or HDF5.'
      : kind === 'sparse' && skipUnsupported
        ? 'a table of text cannot hold a sparse matrix.'
        : undefined,
  refuses: ({ type, shape }) =>
    shape.length > 2 || (type.dtype === 'record' && squeezed(shape).length > 1)
      ? `a table of text cannot hold the shape ${formatShape(shape)}. Choose rows and columns with ${option('slice')} or ${option('reshape')}.`
      : shape[1] === 0 && shape[0] > MOST_BLANK_LINES
        ? `the shape ${formatShape(shape)} has no elements, and would be nothing but blank lines. Write .npy or HDF5.`
        : undefined,
}

export function writerFor(delimiter: string): Writer {
  return {
    capacity,
    seeks: false,
    write: (root, sink, options, scope) =>
      writeTable(root, sink, { ...options, outDelimiter: options.outDelimiter ?? delimiter }, scope),
  }
}

/** Arrays that stand side by side, each with its rows as its first axis. */
interface Part {
  readonly path: string
  readonly variable: VariableNode
  readonly names: readonly string[] | undefined
}

function namesOfCells(type: DataType, name: string, count: number): string[] {
  checkLimit('variables', count)
  const own = count === 1 ? [name] : Array.from({ length: count }, (_, i) => `${name}_${i}`)
  if (type.dtype !== 'record') return own
  return own.flatMap((prefix) =>
    type.fields.flatMap((field) =>
      namesOfCells(field.type, prefix ? `${prefix}_${field.name}` : field.name, sizeOf(field.shape)),
    ),
  )
}

function withRowsFirst(array: VariableNode, isBesideOthers: boolean): VariableNode {
  if (array.shape.length === 1 || !goesAsVector(array, isBesideOthers)) return array
  const vector = withUnitAxes(array, [sizeOf(array.shape)])
  return array.shape.length > 1 ? changed(vector, { attrs: {} }) : vector
}

/** Several arrays are the columns of one table, if they are equally long. */
async function partsOf(root: FittedGroup): Promise<Part[]> {
  const isBesideOthers = root.children.size > 1
  const arrays = await arraysSideBySide(
    mapFitted(root, { array: (array) => withRowsFirst(array, isBesideOthers) }),
  )
  if (arrays.length === 0)
    throw new NdfileError('not-found', 'there is no array to write, and a table needs one.')
  const folder = sharedFolder(arrays.map(([path]) => path))
  const parts = arrays.map(([path, variable]): Part => {
    const name = path.slice(folder.length)
    const isNamed = isBesideOthers || variable.isColumn
    return {
      path,
      variable,
      names:
        columnNames(variable) ??
        (isNamed || variable.type.dtype === 'record'
          ? namesOfCells(variable.type, isNamed ? name : '', variable.shape[1] ?? 1)
          : undefined),
    }
  })
  if (parts.every(({ variable }) => variable.shape[0] === parts[0].variable.shape[0])) return parts
  const found = listNames(arrays.map(([path, { shape }]) => `${path} ${formatShape(shape)}`))
  throw new NdfileError(
    'usage',
    `a table holds one array, or columns of one length; found ${found}. Choose with ${option('var')}.`,
  )
}

/** The columns that a tree would be written as. */
export async function tableOutline(root: FittedGroup): Promise<{ width: number; names: string[] }> {
  const parts = await partsOf(root)
  const width = parts.reduce(
    (sum, { variable }) => sum + namesOfCells(variable.type, '', variable.shape[1] ?? 1).length,
    0,
  )
  return { width, names: parts.flatMap((part) => part.names ?? []) }
}

function sharedFolder(paths: readonly string[]): string {
  let folder = paths[0].slice(0, paths[0].lastIndexOf('/') + 1)
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, '')
  return folder
}

/** Gives the text of each of `count` rows, which have `width` elements. */
function rowFormatter(
  stored: Stored,
  type: DataType,
  count: number,
  width: number,
  delimiter: string,
  text: (value: string) => string,
): (row: number) => string {
  let cell: (i: number) => string
  if (type.dtype === 'record') {
    const fields = type.fields
      .filter(({ shape }) => sizeOf(shape) > 0)
      .map((field) =>
        rowFormatter(
          readField(storedBytes(stored), type, field, count * width),
          field.type,
          count * width,
          sizeOf(field.shape),
          delimiter,
          text,
        ),
      )
    cell = (i) => fields.map((format) => format(i)).join(delimiter)
  } else {
    cell = cellFormatter(type, decode(stored, count * width, type), text)
  }
  return (row) => {
    let line = width > 0 ? cell(row * width) : ''
    for (let i = 1; i < width; i++) line += delimiter + cell(row * width + i)
    return line
  }
}

const BLOCK_BYTES = 2 ** 18

/** Thousands of arrays side by side would otherwise be read a value at a time. */
const LEAST_READ_BYTES = 192

/** The formatters of thousands would take more memory than their text. */
const PARTS_AT_ONCE = 1024

async function* linesOf(
  parts: readonly Part[],
  rows: Region[number],
  delimiter: string,
  text: (value: string) => string,
): AsyncGenerator<Uint8Array> {
  const { count } = rows
  const read = ({ variable }: Part): Promise<Stored> =>
    variable.read([rows, ...wholeRegion(variable.shape.slice(1))])
  const widthOf = ({ variable }: Part): number => variable.shape[1] ?? 1
  const [first] = parts
  const { type } = first.variable
  if (parts.length === 1 && widthOf(first) > 0 && (type.dtype === 'float64' || isInteger(type))) {
    const data = decode(await read(first), count * widthOf(first), type)
    if (!Array.isArray(data))
      return yield writePlainRows(
        data,
        widthOf(first),
        delimiter.charCodeAt(0),
        cellFormatter(type, data, text),
      )
  }
  const starts: string[] = []
  let lines = ''
  for (let done = 0; done < parts.length; ) {
    const formatters: ((row: number) => string)[] = []
    for (const part of parts.slice(done, done + PARTS_AT_ONCE))
      formatters.push(
        rowFormatter(await read(part), part.variable.type, count, widthOf(part), delimiter, text),
      )
    done += formatters.length
    for (let row = 0; row < count; row++) {
      const line = (starts[row] ?? '') + formatters.map((format) => format(row)).join(delimiter)
      if (done < parts.length) starts[row] = line + delimiter
      else lines += `${line}\n`
      if (lines.length < 4 * BLOCK_BYTES) continue
      yield encodeUtf8(lines)
      lines = ''
    }
  }
  yield encodeUtf8(lines)
}

/** Leaves out the header where the sink is not at the start of a file. */
export async function writeTable(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions & { outDelimiter: string },
  scope: Scope,
): Promise<void> {
  const delimiter = String.fromCharCode(delimiterByte(options.outDelimiter))
  const report = firstOnly((text) =>
    scope.warn(
      `text that a spreadsheet would run as a formula, such as ${JSON.stringify(text)}, has ' put before it. To keep it as it is, use ${option('formulaGuard', false)}`,
    ),
  )
  const onLoss = lossListener(options.lossy, scope.warn)
  function text(value: string): string {
    if (/\p{Surrogate}/u.test(value)) onLoss('text has half of a surrogate pair, which UTF-8 lacks')
    const guards = options.formulaGuard !== false && isFormula(value)
    if (guards) report(value.slice(0, 40))
    return quoted(guards ? `'${value}` : value, delimiter)
  }

  const parts = (await partsOf(root)).map(({ path, variable, names }) => ({
    path,
    variable: keepingLastSlab(variable),
    names,
  }))
  for (const { path, variable } of parts)
    for (const leaf of leafTypes(variable.type))
      if (leaf.dtype === 'timedelta64')
        scope.warn(`${path}: durations are written as plain counts of ${leaf.unit}`)
  const names = parts.flatMap((part) => part.names ?? [])
  if (names.length > 0 && sink.position === 0)
    await sink.write(encodeUtf8(`${names.map(text).join(delimiter)}\n`))

  const [rows] = parts[0].variable.shape
  const step = Math.ceil(
    Math.max(BLOCK_BYTES, parts.length * LEAST_READ_BYTES) /
      Math.max(
        parts.reduce((sum, { variable }) => sum + costOf(variable, variable.shape.slice(1)), 0),
        1,
      ),
  )
  for (let start = 0; start < rows; start += step) {
    const block = { start, step: 1, count: Math.min(step, rows - start) }
    for await (const lines of linesOf(parts, block, delimiter, text)) await sink.write(lines)
    await breathe()
  }
}
