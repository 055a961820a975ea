/** Many links or attributes, or a large attribute, are kept in a fractal heap that a B-tree indexes. */
import { Cursor, readUnsigned } from '@ndfile/core'
import { BTree2 } from './b-tree-2'
import { type Disk, damaged } from './disk'
import { heapReader } from './fractal-heap'
import type { Span } from './seal'
import { blockReader } from './sealed-blocks'

const SHARED = 2
const ID_SIZE = 8
const COUNT_SIZES = { attributes: 2, links: 8 }

export interface DenseAttributes {
  /** `order` tells when each was created. */
  readonly spans: (Span & { readonly order: number })[]
  /** Whether none is kept in the file's table of shared messages. */
  readonly isWhole: boolean
}

/** A record has the message's ID in the heap, its flags (1), its order (4), and the hash of its name. */
export function denseAttributes(disk: Disk, info: Cursor): DenseAttributes {
  const storage = storageOf(disk, info, COUNT_SIZES.attributes)
  const records = storage?.index.records() ?? []
  const spans = records.flatMap((record) => {
    const span = record[ID_SIZE] & SHARED ? undefined : storage?.locate(new Cursor(record))
    return span ? { order: readUnsigned(record, ID_SIZE + 1, 4), ...span } : []
  })
  return { spans, isWhole: spans.length === (storage?.index.total ?? 0) }
}

/** A record has the hash of the name (4), and then the ID. Absent where there are more than `most`. */
export function denseLinks(disk: Disk, info: Cursor, most: number): Span[] | undefined {
  const storage = storageOf(disk, info, COUNT_SIZES.links)
  if (!storage) return []
  const { index, locate } = storage
  if (index.total > most) return undefined
  const spans = index.records().flatMap((record) => locate(new Cursor(record).skip(4)) ?? [])
  if (spans.length !== index.total) throw damaged('a group has fewer links than its index counts')
  return spans
}

/** `info` is a version, flags, a count if the first flag is set, and the addresses of the heap and the index. */
function storageOf(
  disk: Disk,
  info: Cursor,
  countSize: number,
): { index: BTree2; locate: ReturnType<typeof heapReader> } | undefined {
  const heap = disk.address(info.skip(info.skip(1).uint(1) & 1 ? countSize : 0))
  if (heap === undefined) return undefined
  const read = blockReader(disk, 'a table of links or attributes')
  return { index: new BTree2(disk, disk.address(info) ?? -1, read), locate: heapReader(disk, heap, read) }
}
