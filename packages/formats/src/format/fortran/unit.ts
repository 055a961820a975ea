/** A file as a Fortran program sees it: its data without markers, and where the records lie in that. */
import { type ByteOrder, checkCount, checkOrder, NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import {
  addressAmong,
  type ByteSource,
  buffered,
  checkRange,
  lastAtOrBelow,
  windowOf,
} from '../../base/source'
import { reportTail } from '../../io/tail'
import { offsetOf } from '../../ops/described'
import type { Access, FortranOptions, MarkerSize, ReadOptions } from '../../ops/options'
import { type Chain, describeFraming, findChain } from './markers'

export interface Unit {
  readonly access: Access
  readonly byteOrder: ByteOrder
  /** Of sequential access. */
  readonly marker?: MarkerSize
  readonly data: ByteSource
  readonly count: number
  /** Where a record starts in `data`; `count` gives the end of the last. */
  startOf(record: number): number
  readonly description: string
}

export function accessOf({ access, recl }: FortranOptions): Access {
  const chosen = access ?? (recl === undefined ? 'sequential' : 'direct')
  if (!['sequential', 'direct', 'stream'].includes(chosen)) {
    throw new NdfileError('usage', `the access is sequential, direct or stream, not "${chosen}".`)
  }
  if (chosen === 'direct' && !checkCount(recl ?? 0, 'the record length')) {
    throw new NdfileError(
      'usage',
      `direct access needs the length of a record in bytes: give ${option('recl')}.`,
    )
  }
  return chosen
}

export async function openUnit(file: ByteSource, options: ReadOptions, scope: Scope): Promise<Unit> {
  const offset = offsetOf(options)
  checkRange(file, 0, offset, 'the offset')
  const source = offset > 0 ? windowOf(file, offset, file.size - offset) : file
  const access = accessOf(options)
  if (access === 'sequential') {
    const chain = await findChain(source, options)
    if (chain.end < source.size)
      reportTail(scope, file, offset + chain.end, 'a record that was cut short or is damaged')
    const { byteOrder, marker, records } = chain
    const description = describeFraming(chain)
    return {
      access,
      byteOrder,
      marker,
      data: withoutMarkers(source, chain),
      count: records.length - 1,
      startOf: (record) => records[record],
      description,
    }
  }

  const byteOrder = checkOrder(options.byteOrder ?? 'little')
  const length = access === 'direct' ? (options.recl ?? 0) : source.size
  const count = access === 'direct' ? Math.floor(source.size / length) : 1
  if (count * length < source.size)
    reportTail(scope, file, offset + count * length, `less than a record of ${length} bytes`)
  return {
    access,
    byteOrder,
    data: source,
    count,
    startOf: (record) => record * length,
    description: `${byteOrder}-endian, ${access} access`,
  }
}

/** Records that are this short on average are read many at a time. */
const SHORT_RECORD = 4096

function withoutMarkers(file: ByteSource, { fileOffsets, dataOffsets }: Chain): ByteSource {
  const size = dataOffsets[fileOffsets.length]
  const source = size < fileOffsets.length * SHORT_RECORD ? buffered(file) : file
  return {
    size,
    addressOf: addressAmong(dataOffsets, (part, offset, length) =>
      file.addressOf?.(fileOffsets[part] + offset, length),
    ),
    async read(offset, into) {
      checkRange({ size }, offset, into.length)
      for (let done = 0, part = lastAtOrBelow(dataOffsets, offset); done < into.length; part++) {
        const piece = into.subarray(done, dataOffsets[part + 1] - offset)
        await source.read(fileOffsets[part] + offset + done - dataOffsets[part], piece)
        done += piece.length
      }
    },
  }
}
