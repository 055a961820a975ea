import { dimsFrom, roundUp, sizeOf, stringType } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { OpenOptions } from '../../ops/options'
import { unpackedIfAsked } from '../../ops/unpack'
import { foldLastAxis } from '../../storage/in-memory'
import { stridedVariable } from '../../storage/strided'
import { lastKeepsName } from '../../tree/names'
import { type GroupNode, groupOf, type VariableNode } from '../../tree/nodes'
import { defaultFill, realAttribute } from '../../tree/packing'
import { FILL_VALUE, reportingUndefined } from '../../tree/undefined'
import { type Declaration, damaged, type Header, readHeader } from './header'

const VERSIONS: Record<number, string> = { 1: 'classic', 2: '64-bit offset', 5: 'CDF-5' }

export async function open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const header = await readHeader(source)
  const records = recordsOf(header, source.size)
  const names = lastKeepsName(
    header.variables.map(({ name }) => name),
    scope.warn,
  )
  const entries = names.map((name, index) => ({
    name,
    open: scope.recent.keep(async () => {
      const warn = (message: string): void => scope.warn(`${name}: ${message}`)
      const declared = header.variables[index]
      const stored = {
        ...storedVariable(source, declared, records),
        fill: realAttribute(declared.attrs, FILL_VALUE) ?? defaultFill(declared.type),
      }
      return reportingUndefined(await unpackedIfAsked(stored, options, { fillsBytes: true, warn }), warn)
    }),
  }))
  return { ...groupOf(entries, header.attrs), note: VERSIONS[header.version] }
}

/** A record holds one row of each record variable. */
interface Records {
  readonly count: number
  readonly size: number
}

function hasRecords({ dimensions }: Declaration): boolean {
  return dimensions[0]?.length === 0
}

function recordsOf({ variables, records }: Header, fileSize: number): Records {
  const members = variables.filter(hasRecords)
  const rows = members.map(
    ({ type, dimensions }) => type.itemSize * sizeOf(dimensions.slice(1).map(({ length }) => length)),
  )
  // Rows are padded to 4 bytes, but for those of a lone record variable.
  const size = rows.length === 1 ? rows[0] : rows.reduce((sum, row) => sum + roundUp(row, 4), 0)
  if (records !== undefined || size === 0) return { count: records ?? 0, size }
  const firstEnd = members.reduce((end, { offset }, i) => Math.max(end, offset + rows[i]), 0)
  return { count: Math.max(Math.floor((fileSize - firstEnd) / size) + 1, 0), size }
}

function storedVariable(source: ByteSource, declaration: Declaration, records: Records): VariableNode {
  const { dimensions, type, attrs, offset } = declaration
  if (dimensions.slice(1).some(({ length }) => length === 0))
    throw damaged('the record dimension is not its first')
  const shape = dimensions.map(({ length }) => length || records.count)
  const axes = dimensions.map(({ name, length }) => ({
    name: name || null,
    unlimited: length === 0,
    asRead: true,
  }))
  const rowStride = hasRecords(declaration) ? records.size : undefined
  // With no records yet, the offset may lie beyond the end of the file.
  const start = sizeOf(shape) === 0 ? 0 : offset
  const variable = { ...stridedVariable(source, start, { type, shape, layout: 'C' }, rowStride), attrs }
  if (type.dtype !== 'string' || shape.length === 0) return { ...variable, dims: dimsFrom(axes) }
  const strings = foldLastAxis(variable, stringType('utf-8', shape[shape.length - 1]))
  return { ...strings, dims: dimsFrom(axes.slice(0, -1)), textAxis: axes.at(-1) }
}
