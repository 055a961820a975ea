/** A dataset of sequences as a list. Their lengths are known only by reading them, which is done a block at a time. */
import { once } from '../../base/once'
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
import { sequenceLengths } from './items'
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
  items(): Promise<readonly Entry[]>
  /** Zero until it has been read. */
  bytes: number
}

export function sequenceList(dataset: Dataset, base: H5Type): GroupNode {
  const { shape, delivered } = dataset
  /** The newest is last. */
  const blocks: Block[] = []
  let most = FIRST_COUNT

  function blockFrom(start: number): Block {
    // Items are numbered in column-major order.
    const region = longestBox(shape.toReversed(), start, most).toReversed()
    const block: Block = {
      start,
      count: regionSize(region),
      bytes: 0,
      items: once(() => read(block, region)),
    }
    blocks.push(block)
    return block
  }

  async function read(block: Block, region: Region): Promise<readonly Entry[]> {
    const list = await readSlab(dataset, region, (stored, pointees) => {
      block.bytes = sequenceLengths(stored).reduce((sum, length) => sum + length * base.size + ITEM_BYTES, 0)
      return materialize(delivered, stored, regionShape(region), pointees)
    })
    if (!isGroup(list)) throw new TypeError('sequences did not make a list')
    most = Math.min(Math.ceil((block.count * BLOCK_BYTES) / block.bytes), 8 * most)
    while (blocks.length > 1 && blocks.reduce((sum, { bytes }) => sum + bytes, 0) > KEPT_BYTES) blocks.shift()
    return list.entries()
  }

  async function itemAt(index: number): Promise<TreeNode> {
    const block =
      blocks.findLast(({ start, count }) => index >= start && index < start + count) ?? blockFrom(index)
    return (await block.items())[index - block.start].open()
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
