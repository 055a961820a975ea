/** Writes the B-tree that `indexes/b-tree-1.ts` reads, for a file with addresses of 8 bytes. */
import { encodeLatin1, type Shape, writeUnsigned } from '@ndfile/core'
import type { ByteSink } from '../../../base/sink'
import type { ChunkList, WrittenChunk } from './chunk-list'

/** The library's default. It reads a node at this full size, however many children are in use. */
const MOST_CHILDREN = 64
const HEADER_SIZE = 24
const NOWHERE = 0xff

/** Gives the address of the root. Addresses count from `base`, and there is at least one chunk. */
export async function writeChunkIndex(
  sink: ByteSink,
  base: number,
  written: ChunkList,
  chunk: Shape,
  itemSize: number,
): Promise<number> {
  const entrySize = 8 + 8 * (chunk.length + 1) + 8
  const nodeSize = HEADER_SIZE + (MOST_CHILDREN + 1) * entrySize - 8
  let entries = written.inGridOrder()
  // A node's last key is the next node's first. After all of them comes the far corner of the last chunk.
  const [last] = entries.slice(entries.length - 1, entries.length)
  const corner = [...last.origin.map((start, axis) => start + chunk[axis]), itemSize]
  const beyond: Omit<WrittenChunk, 'address'> = { origin: corner, size: 0 }

  for (let level = 0; level === 0 || entries.length > 1; level++) {
    const parents: WrittenChunk[] = []
    for (let first = 0; first < entries.length; first += MOST_CHILDREN) {
      const children = entries.slice(first, first + MOST_CHILDREN)
      const [node, address, next] = [
        new Uint8Array(nodeSize),
        sink.position - base,
        entries.slice(first + MOST_CHILDREN, first + MOST_CHILDREN + 1).at(0),
      ]
      node.set(encodeLatin1('TREE\x01'))
      node.fill(NOWHERE, 8, HEADER_SIZE)[5] = level
      writeUnsigned(node, 6, 2, children.length)
      if (first > 0) writeUnsigned(node, 8, 8, address - nodeSize)
      if (next) writeUnsigned(node, 16, 8, address + nodeSize)
      for (const [i, { origin, size, skippedFilters = 0 }] of [...children, next ?? beyond].entries()) {
        const at = HEADER_SIZE + i * entrySize
        writeUnsigned(node, at, 4, size)
        writeUnsigned(node, at + 4, 4, skippedFilters)
        for (const [axis, start] of origin.entries()) writeUnsigned(node, at + 8 + 8 * axis, 8, start)
        if (i < children.length) writeUnsigned(node, at + entrySize - 8, 8, children[i].address)
      }
      await sink.write(node)
      parents.push({ ...children[0], address })
    }
    entries = parents
  }
  return entries.slice(0, 1)[0].address
}
