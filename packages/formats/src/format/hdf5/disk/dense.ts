/** Many links or attributes, or a large attribute, are kept in a fractal heap that a B-tree indexes. */
import { Cursor, checkLimit, hasMagic } from '@ndfile/core'
import { type Disk, damaged } from './disk'
import type { Span } from './seal'

const SHARED = 2
const ID_SIZE = 8
const COUNT_SIZES = { attributes: 2, links: 8 }

export function hasDenseAttributes(disk: Disk, info: Cursor): boolean {
  return heapAddress(disk, info, COUNT_SIZES.attributes) !== undefined
}

export function hasDenseLinks(disk: Disk, info: Cursor): boolean {
  return heapAddress(disk, info, COUNT_SIZES.links) !== undefined
}

/** A record starts with the message's ID in the heap, and its flags. */
export function denseAttributes(disk: Disk, info: Cursor): Span[] {
  return denseMessages(disk, info, COUNT_SIZES.attributes, (record) =>
    record[ID_SIZE] & SHARED ? undefined : record,
  )
}

/** A record has the hash of the name (4), and then the ID. */
export function denseLinks(disk: Disk, info: Cursor): Span[] {
  return denseMessages(disk, info, COUNT_SIZES.links, (record) => record.subarray(4))
}

/** `info` is a version, flags, a count if the first flag is set, and the addresses of the heap and the index. */
function heapAddress(disk: Disk, info: Cursor, countSize: number): number | undefined {
  return disk.address(info.skip(info.skip(1).uint(1) & 1 ? countSize : 0))
}

function denseMessages(
  disk: Disk,
  info: Cursor,
  countSize: number,
  idOf: (record: Uint8Array) => Uint8Array | undefined,
): Span[] {
  const heap = heapAddress(disk, info, countSize)
  const index = disk.address(info)
  if (heap === undefined || index === undefined) return []
  const locate = heapReader(disk, heap)
  return recordsOf(disk, index).flatMap((record) => {
    const id = idOf(record)
    return (id && locate(new Cursor(id))) ?? []
  })
}

function structure(disk: Disk, address: number, length: number, magic: string): Cursor {
  const cursor = disk.upTo(address, length)
  if (!hasMagic(cursor.buffer, magic))
    throw damaged(`there is no table of links or attributes at address ${address}`)
  return cursor.skip(magic.length + 1)
}

const bytesFor = (count: number): number => Math.floor(Math.log2(Math.max(count, 1)) / 8) + 1

/** A node's signature, version, type and checksum. */
const NODE_OVERHEAD = 10

/**
 * The header: a type (1), the sizes of a node (4) and a record (2), the depth (2), 2 bytes, the root and its count (2).
 * A node has records, and above the leaves then each child's address, its count, and the count of all below it.
 */
function recordsOf(disk: Disk, address: number): Uint8Array[] {
  const header = structure(disk, address, 32, 'BTHD').skip(1)
  const [nodeSize, recordSize, depth] = [header.uint(4), header.uint(2), header.uint(2)]
  checkLimit('nesting', depth)
  let most = Math.floor((nodeSize - NODE_OVERHEAD) / recordSize)
  const countSize = bytesFor(most)
  const totalSizes = [0]
  for (let level = 1; level < depth; level++) {
    const pointer = disk.addressSize + countSize + totalSizes[level - 1]
    const count = Math.floor((nodeSize - NODE_OVERHEAD - pointer) / (recordSize + pointer))
    most = (count + 1) * most + count
    totalSizes.push(bytesFor(most))
  }

  const records: Uint8Array[] = []
  const root = disk.address(header.skip(2))
  const nodes = new Map(root === undefined ? [] : [[root, { level: depth, count: header.uint(2) }]])
  // Setting an address that is already there adds no turn, so a loop ends.
  for (const [at, { level, count }] of nodes) {
    const node = structure(disk, at, nodeSize, level > 0 ? 'BTIN' : 'BTLF').skip(1)
    for (let i = 0; i < count; i++) checkLimit('variables', records.push(node.bytes(recordSize)))
    for (let i = 0; level > 0 && i <= count; i++) {
      nodes.set(disk.address(node) ?? -1, { level: level - 1, count: node.uint(countSize) })
      node.skip(totalSizes[level - 1])
    }
  }
  return records
}

const KINDS = { managed: 0, huge: 1 }
const HAS_CHECKSUMS = 2
/** Enough for the name, type and space of any attribute. */
const LONGEST_START = 2 ** 18

/** An ID has a kind (1), and then an offset and a length, or the key of an object that lies outside the heap. */
function heapReader(disk: Disk, address: number): (id: Cursor) => Span | undefined {
  const { addressSize, lengthSize } = disk
  const header = structure(disk, address, 160, 'FRHP')
  const flags = header.skip(4).uint(1)
  const hugeIndex = disk.address(header.skip(4 + lengthSize))
  const width = header.skip(9 * lengthSize + addressSize).uint(2)
  const [smallest, largest] = [disk.length(header), disk.length(header)]
  const offsetSize = Math.ceil(header.uint(2) / 8)
  const [root = -1, rows] = [disk.address(header.skip(2)), header.uint(2)]
  const prefix = 5 + addressSize + offsetSize
  if (!(width * smallest > 0)) throw damaged(`the heap at address ${address} has no room`)

  /** Blocks lie in rows of `width`. Those of the first two rows are the smallest, and then they double. */
  function managed(offset: number, length: number): Span {
    let [block, size, within] = [root, smallest, offset]
    for (let depth = 0; rows > 0 && (depth === 0 || size > largest); depth++) {
      checkLimit('nesting', depth)
      const row = within < width * smallest ? 0 : Math.floor(Math.log2(within / (width * smallest))) + 1
      size = smallest * 2 ** Math.max(row - 1, 0)
      const entry = row * width + (Math.floor(within / size) % width)
      block = disk.address(disk.at(block + prefix + entry * addressSize, addressSize)) ?? -1
      within %= size
    }
    const seal = flags & HAS_CHECKSUMS ? { address: block, length: size, checksumAt: prefix } : undefined
    return { address: block + within, length, body: disk.at(block + within, length).buffer, seal }
  }

  const huge = new Map<number, Span>()
  for (const record of hugeIndex === undefined ? [] : recordsOf(disk, hugeIndex)) {
    const cursor = new Cursor(record)
    const [at = -1, length] = [disk.address(cursor), disk.length(cursor)]
    const body = disk.at(at, Math.min(length, LONGEST_START)).buffer
    if (cursor.remaining > 0) huge.set(disk.length(cursor), { address: at, length, body })
  }

  return (id) => {
    const kind = id.uint(1) >> 4
    if (kind === KINDS.managed) return managed(id.uint(offsetSize), id.uint(2))
    return kind === KINDS.huge ? huge.get(id.uint(4)) : undefined
  }
}
