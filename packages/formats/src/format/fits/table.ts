/** What binary and ASCII tables share: rows of bytes, of which each column converts its own part. */
import {
  allocateBytes,
  type Field,
  fieldSize,
  opaqueType,
  packedRecordType,
  type RecordType,
  readField,
  recordType,
  type Shape,
  stringType,
  writeField,
} from '@ndfile/core'
import type { ByteSource } from '../../base/source'
import { firstOnly } from '../../ops/cast'
import { NUL, repad } from '../../ops/padding'
import { readConverted } from '../../ops/runs'
import { stridedVariable } from '../../storage/strided'
import { claimName } from '../../tree/names'
import type { VariableNode } from '../../tree/nodes'
import type { Region } from '../../tree/region'
import { marking } from '../../tree/undefined'
import type { Hdu } from './hdu'
import { damaged, type Header } from './header'
import type { Conversion, Scaling } from './scaling'

export interface TableContext {
  readonly source: ByteSource
  readonly hdu: Hdu
  readonly unscaled: boolean
  readonly widensForUndefined: boolean
  warn(message: string): void
}

export interface ColumnHeader {
  /** From 1, as in the keywords. */
  readonly number: number
  readonly name: string
  readonly form: string
  readonly scaling: Scaling
  /** Says, once, that a null has been met where no attribute of the table marks it. */
  reportNull(readAs: string): void
}

export function columnHeaders({ hdu: { header }, unscaled, warn }: TableContext): ColumnHeader[] {
  const count = header.count('TFIELDS')
  if (count > 999) throw damaged(`TFIELDS is ${count}, and a table has at most 999 columns`)
  const taken = new Set<string>()
  return Array.from({ length: count }, (_, index) => {
    const number = index + 1
    const name = claimName(header.text(`TTYPE${number}`) || `col${number}`, taken)
    const [scale = 1, zero = 0] = unscaled
      ? []
      : [header.number(`TSCAL${number}`), header.number(`TZERO${number}`)]
    const reportNull = firstOnly((readAs) =>
      warn(`the column "${name}" has nulls, which are read as ${readAs}`),
    )
    return {
      number,
      name,
      form: header.text(`TFORM${number}`).toUpperCase(),
      scaling: { scale, zero, blank: header.integer(`TNULL${number}`) },
      reportNull,
    }
  })
}

export interface Column extends Conversion {
  readonly name: string
  /** Its bytes within a row. */
  readonly offset: number
  readonly width: number
  readonly shape: Shape
}

/** Text ends at its first NUL, and trailing spaces mean nothing. */
export function textConversion(length: number): Conversion {
  const type = stringType('utf-8', length)
  return {
    type,
    convert(bytes) {
      const text = bytes.slice()
      for (let at = 1; at < text.length; at++) if (text[at - 1] === NUL && at % length > 0) text[at] = NUL
      repad(text, type, NUL)
      return text
    },
  }
}

export function tableShape(header: Header): { rows: number; rowSize: number } {
  const [rows, rowSize, ...more] = header.axes('NAXIS')
  if (rowSize === undefined || more.length > 0)
    throw damaged(`a table has 2 axes, and NAXIS is ${header.get('NAXIS')}`)
  return { rows, rowSize }
}

export function tableVariable(
  { source, hdu }: TableContext,
  columns: readonly Column[],
  { rows, rowSize } = tableShape(hdu.header),
): VariableNode & { type: RecordType } {
  const beyond = columns.find(({ offset, width }) => offset < 0 || offset + width > rowSize)
  if (beyond) throw damaged(`the column "${beyond.name}" does not lie within its row of ${rowSize} bytes`)
  const row = recordType([], rowSize)
  const stored = stridedVariable(source, Math.min(hdu.dataStart, source.size), {
    type: row,
    shape: [rows],
    layout: 'C',
  })
  const type = packedRecordType(columns.map(({ name, type, shape }) => ({ name, type, shape })))
  const converted = (
    { name, offset, width, convert }: Column,
    run: Uint8Array,
    count: number,
    room?: Uint8Array,
  ): Uint8Array => {
    const cells = room?.length === count * width ? room : undefined
    return convert(readField(run, row, { name, offset, type: opaqueType(width), shape: [] }, count, cells))
  }
  function read(region: Region): Promise<Uint8Array> {
    return readConverted(
      stored,
      region,
      type.itemSize,
      (run, count, records = allocateBytes(count * type.itemSize)) => {
        columns.forEach((column, i) => {
          writeField(records, type, type.fields[i], converted(column, run, count))
        })
        return records
      },
    )
  }
  function field(wanted: Field, region: Region): Promise<Uint8Array> {
    const column = columns[columns.findIndex(({ name }) => name === wanted.name)]
    return readConverted(stored, region, fieldSize(wanted), (run, count, room) =>
      converted(column, run, count, room),
    )
  }
  return {
    ...stored,
    type,
    attrs: Object.fromEntries(columns.flatMap(({ name, marker }) => Object.entries(marking(marker, name)))),
    itemCost: rowSize,
    read: Object.assign(read, { field }),
  }
}
