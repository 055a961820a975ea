/** A dataset of sequences as a list. Their lengths are known only by reading them, which is done a block at a time. */
import { storedBytes, viewOf } from '@ndfile/core'
import {
  changed,
  type Entry,
  type GroupNode,
  isGroup,
  listNode,
  type TreeNode,
  type VariableNode,
} from '../../tree/nodes'
import { longestBox, type Region, regionShape, regionSize } from '../../tree/region'
import { type Dataset, readSlab } from './dataset'
import type { H5File } from './file'
import { materialize } from './sequences'
import type { H5Type } from './types'

const BLOCK_BYTES = 2 ** 22
const KEPT_BYTES = 2 ** 24

/** About what an item takes in memory beside its values. */
const ITEM_BYTES = 1024

const FIRST_COUNT = 16

interface Block {
  readonly start: number
  readonly count: number
  readonly bytes: number
  readonly items: readonly Entry[]
  /** Those of its dataset. */
  readonly among: Set<Block>
}

/** The blocks that were read last, of all datasets of a file. */
class KeptBlocks {
  readonly #blocks = new Set<Block>()
  #bytes = 0

  add(block: Block): void {
    this.#bytes += block.bytes
    for (const oldest of this.#blocks) {
      if (this.#bytes <= KEPT_BYTES) break
      this.#bytes -= oldest.bytes
      this.#blocks.delete(oldest)
      oldest.among.delete(oldest)
    }
    this.#blocks.add(block)
    block.among.add(block)
  }
}

const keptByFile = new WeakMap<H5File, KeptBlocks>()

/** Of sequences as the file or the library has them: each starts with its length. */
function memoryFor(sequences: Uint8Array, count: number, base: H5Type): number {
  const view = viewOf(sequences)
  let bytes = 0
  for (let at = 0; at < sequences.length; at += sequences.length / count)
    bytes += view.getUint32(at, true) * base.size + ITEM_BYTES
  return bytes
}

/** `heapIds` are its elements as they are stored, unless only the library can read those. */
export function sequenceList(dataset: Dataset, base: H5Type, heapIds: VariableNode | undefined): GroupNode {
  const { shape, delivered, object } = dataset
  const kept = keptByFile.get(object.file) ?? new KeptBlocks()
  keptByFile.set(object.file, kept)
  const blocks = new Set<Block>()
  /** As many items as would have filled the last block. */
  let likely = FIRST_COUNT

  async function regionFrom(start: number, most: number): Promise<Region> {
    // Items are numbered in column-major order.
    const region = longestBox(shape.toReversed(), start, most).toReversed()
    const count = regionSize(region)
    if (count === 1 || !heapIds) return region
    const bytes = memoryFor(storedBytes(await heapIds.read(region)), count, base)
    return bytes > 2 * BLOCK_BYTES ? regionFrom(start, count >> 1) : region
  }

  async function readBlock(start: number): Promise<Block> {
    const region = await regionFrom(start, likely)
    const count = regionSize(region)
    const { list, bytes } = await readSlab(dataset, region, (stored, pointees) => ({
      list: materialize(delivered, stored, regionShape(region), pointees),
      bytes: memoryFor(stored, count, base),
    }))
    if (!isGroup(list)) throw new TypeError('sequences did not make a list')
    likely = Math.min(Math.ceil((count * BLOCK_BYTES) / bytes), 8 * likely)
    const block = { start, count, bytes, items: await list.entries(), among: blocks }
    kept.add(block)
    return block
  }

  async function itemAt(index: number): Promise<TreeNode> {
    const { start, items } =
      [...blocks].find(({ start, count }) => index >= start && index < start + count) ??
      (await readBlock(index))
    return items[index - start].open()
  }

  /** It holds no values, so that whoever keeps the nodes of a list does not keep the dataset. */
  function readOf(index: number): VariableNode['read'] {
    return async (region) => {
      const item = await itemAt(index)
      if (item.kind !== 'array') throw new TypeError('a sequence is no longer an array')
      return item.read(region)
    }
  }

  return listNode(shape, async (index) => {
    const item = await itemAt(index)
    return item.kind === 'array' ? changed(item, { read: readOf(index) }) : item
  })
}
