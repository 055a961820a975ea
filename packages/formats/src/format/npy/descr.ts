/** The `descr` of a header: a type string, or a list of `(name, descr[, shape])` with unnamed padding. */
import {
  checkLimit,
  type DataType,
  type Field,
  fieldSize,
  fromNumpyCode,
  NdfileError,
  quote,
  recordType,
  toNumpyCode,
  tuple,
} from '@ndfile/core'
import { type Literal, Tuple } from './literal'

export function damagedHeader(problem: string): NdfileError {
  return new NdfileError('corrupt', `the header is damaged: ${problem}. Restore the file from a good copy.`)
}

export function parseDimensions(literal: Literal | undefined): number[] {
  const items = literal instanceof Tuple ? literal.items : typeof literal === 'number' ? [literal] : literal
  if (Array.isArray(items) && items.every((item) => Number.isSafeInteger(item) && item >= 0)) {
    checkLimit('rank', items.length)
    return items.map(Number)
  }
  throw damagedHeader('a shape is not a tuple of lengths')
}

/** A type, with the shape of its sub-array. No type means that there are Python objects, so it is pickled. */
interface Described {
  type: DataType | undefined
  shape: number[]
}

export function parseDescr(descr: Literal | undefined): Described {
  if (Array.isArray(descr)) return { type: parseFields(descr), shape: [] }
  if (descr instanceof Tuple && descr.items.length === 2) {
    const [base, second] = descr.items
    const { type, shape } = parseDescr(base)
    // A dictionary here is metadata, which some versions of NumPy wrote for h5py's types.
    return { type, shape: second instanceof Map ? shape : [...parseDimensions(second), ...shape] }
  }
  if (typeof descr !== 'string') throw damagedHeader('descr is neither a type nor a list of fields')
  const type = fromNumpyCode(descr)
  if (type || /^[<>=|]?O\d*$/.test(descr)) return { type, shape: [] }
  throw new NdfileError(
    'unsupported',
    `the type ${quote(descr)} is not one of NumPy's own. Cast it with astype, and save it again.`,
  )
}

function parseFields(entries: readonly Literal[]): DataType | undefined {
  const fields: Field[] = []
  let offset = 0
  for (const entry of entries) {
    const [label, descr, lengths] = entry instanceof Tuple ? entry.items : Array.isArray(entry) ? entry : []
    const [title, name] = label instanceof Tuple ? label.items : [undefined, label]
    if (typeof name !== 'string') throw damagedHeader('a field has no name')
    const { type, shape } = parseDescr(lengths === undefined ? descr : new Tuple([descr, lengths]))
    if (!type) return undefined
    const isPadding = name === '' && type.dtype === 'opaque'
    if (!isPadding) fields.push({ name, type, offset, shape, ...(typeof title === 'string' && { title }) })
    offset += fieldSize({ type, shape })
  }
  return recordType(fields, offset)
}

export function formatDescr(type: DataType): string {
  if (type.dtype !== 'record') return quote(toNumpyCode(type))
  const entries: string[] = []
  let end = 0
  const padTo = (offset: number): void => {
    if (offset > end) entries.push(`('', '|V${offset - end}')`)
  }
  for (const field of type.fields) {
    padTo(field.offset)
    const label =
      field.title === undefined ? quote(field.name) : tuple([quote(field.title), quote(field.name)])
    entries.push(
      tuple([label, formatDescr(field.type), ...(field.shape.length > 0 ? [tuple(field.shape)] : [])]),
    )
    end = field.offset + fieldSize(field)
  }
  padTo(type.itemSize)
  return `[${entries.join(', ')}]`
}
