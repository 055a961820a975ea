/**
 * "FRHP": a version, the sizes of an ID (2) and of filters (2), flags (1), 4 bytes, a length, the B-tree of huge objects,
 * counts, the width of the table (2), the smallest and largest direct block, the bits of an offset (2), 2 bytes, the
 * root, and its rows (2). A block starts with a signature, a version, the heap's address and its own offset.
 * "FHIB" then has the addresses of blocks, and "FHDB" a checksum and objects.
 */
import { Cursor, checkLimit, hasMagic, readUnsigned } from '@ndfile/core'
import { BTree2 } from './b-tree-2'
import { lookup3 } from './checksum'
import { type Disk, damaged } from './disk'
import { CHECKSUM_SIZE, type Seal, type Span } from './seal'
import type { BlockReader } from './sealed-blocks'

const KINDS = { managed: 0, huge: 1 }
const HAS_CHECKSUMS = 2
/** Enough for the name, type and space of any attribute. */
const LONGEST_START = 2 ** 18

/** An ID has a kind (1), and then an offset and a length, or the key of an object that lies outside the heap. */
export function heapReader(disk: Disk, address: number, read: BlockReader): (id: Cursor) => Span | undefined {
  const { addressSize, lengthSize } = disk
  const header = read(address, 22 + 12 * lengthSize + 3 * addressSize, 'FRHP')
  const flags = header.skip(3).uint(1)
  const hugeIndex = disk.address(header.skip(4 + lengthSize))
  const width = header.skip(9 * lengthSize + addressSize).uint(2)
  const [smallest, largest] = [disk.length(header), disk.length(header)]
  const offsetSize = Math.ceil(header.uint(2) / 8)
  const [root = -1, rootRows] = [disk.address(header.skip(2)), header.uint(2)]
  const prefix = 5 + addressSize + offsetSize
  if (!(width * smallest > 0)) throw damaged(`the heap at address ${address} has no room`)

  const directBlocks = new Map<number, { bytes: Uint8Array; seal?: Seal }>()
  function directBlock(at: number, size: number): { bytes: Uint8Array; seal?: Seal } {
    const { buffer: bytes } = disk.at(at, size)
    const seal = flags & HAS_CHECKSUMS ? { address: at, length: size, checksumAt: prefix } : undefined
    const checksum = readUnsigned(bytes, prefix, CHECKSUM_SIZE)
    if (
      !hasMagic(bytes, 'FHDB') ||
      (seal && lookup3(bytes.fill(0, prefix, prefix + CHECKSUM_SIZE)) !== checksum)
    )
      throw damaged(`a heap fails its checksum at address ${at}`)
    directBlocks.set(at, { bytes, seal })
    return { bytes, seal }
  }

  /** Blocks lie in rows of `width`. Those of the first two rows are the smallest, and then they double. */
  const rowOf = (offset: number): number =>
    offset < width * smallest ? 0 : Math.floor(Math.log2(offset / (width * smallest))) + 1

  function managed(offset: number, length: number): Span {
    let [block, size, within] = [root, smallest, offset]
    for (let [depth, rows] = [0, rootRows]; rows > 0; rows = size > largest ? rowOf(size) : 0) {
      checkLimit('nesting', depth++)
      const table = read(block, prefix + rows * width * addressSize, 'FHIB')
      const row = rowOf(within)
      size = smallest * 2 ** Math.max(row - 1, 0)
      const entry = row * width + (Math.floor(within / size) % width)
      block = disk.address(table.skip(prefix - table.position + entry * addressSize)) ?? -1
      within %= size
    }
    const { bytes, seal } = directBlocks.get(block) ?? directBlock(block, size)
    return { address: block + within, length, body: new Cursor(bytes).skip(within).bytes(length), seal }
  }

  const huge = new Map<number, Span>()
  for (const record of hugeIndex === undefined ? [] : new BTree2(disk, hugeIndex, read).records()) {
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
