/** The layout message, from version 3 on: a version, a class, and what that class needs. */
import { concatBytes, unsignedBytes } from '@ndfile/core'
import { CHUNKED, FLAGS, KINDS, SETTINGS_SIZES } from './chunk-index'
import type { Disk } from './disk'
import { MESSAGES, type ObjectHeader } from './object-header'

export type DataLayout =
  | { readonly kind: 'compact'; readonly bytes: Uint8Array }
  | { readonly kind: 'contiguous'; readonly address: number | undefined; readonly size: number }
  | { readonly kind: 'chunked'; readonly isEmpty: boolean }

const [COMPACT, CONTIGUOUS] = [0, 1]

/** Absent for data that lies in other datasets or files, and for the layouts of HDF5 1.4. */
export function parseLayout(disk: Disk, header: ObjectHeader): DataLayout | undefined {
  const layout = header.find(MESSAGES.layout)
  const version = layout?.uint(1) ?? 0
  if (!layout || version < 3 || header.has(MESSAGES.externalFiles)) return undefined
  const kind = layout.uint(1)
  if (kind === COMPACT) return { kind: 'compact', bytes: layout.bytes(layout.uint(2)) }
  if (kind === CONTIGUOUS)
    return { kind: 'contiguous', address: disk.address(layout), size: disk.length(layout) }
  if (kind !== CHUNKED) return undefined
  if (version === 3) return { kind: 'chunked', isEmpty: disk.address(layout.skip(1)) === undefined }
  // After the flags come the lengths of a chunk, the kind of index, its settings, and its address.
  const flags = layout.uint(1)
  const index = layout.skip(layout.uint(1) * layout.uint(1)).uint(1)
  const settings =
    index === KINDS.single && flags & FLAGS.filteredSingle ? disk.lengthSize + 4 : SETTINGS_SIZES[index]
  return {
    kind: 'chunked',
    isEmpty: settings !== undefined && disk.address(layout.skip(settings)) === undefined,
  }
}

const NEWEST = 5

/** The length of data that lies in the header or in one run inside the file, or that will once it is written. */
export function runLength(disk: Disk, header: ObjectHeader): number | undefined {
  const layout = (header.own(MESSAGES.layout)?.body[0] ?? 0) <= NEWEST ? parseLayout(disk, header) : undefined
  if (layout?.kind === 'compact') return layout.bytes.length
  if (layout?.kind !== 'contiguous') return undefined
  const { address, size } = layout
  return address === undefined || disk.base + address + size <= disk.source.size ? size : undefined
}

/** The lengths of a chunk, and then the size of an element. Absent unless the data is in chunks. */
export function chunkLengths(disk: Disk, header: ObjectHeader): number[] | undefined {
  const layout = header.find(MESSAGES.layout)
  const version = layout?.uint(1) ?? 0
  if (!layout || version < 3 || version > NEWEST || layout.uint(1) !== CHUNKED) return undefined
  const count = layout.skip(version === 3 ? 0 : 1).uint(1)
  const size = version === 3 ? 4 : layout.uint(1)
  layout.skip(version === 3 ? disk.addressSize : 0)
  return Array.from({ length: count }, () => layout.uint(size))
}

export function contiguousLayout(address: number, size: number): Uint8Array {
  return concatBytes([Uint8Array.of(3, CONTIGUOUS), unsignedBytes(address, 8), unsignedBytes(size, 8)])
}
