/**
 * The chunk index of the classic format, which is what h5py and MATLAB write unless told otherwise: a B-tree.
 * A node is "TREE", its type (1), its level (1), its count (2), two siblings, then keys and children in turn.
 * A key is the chunk's stored size (4), a mask of skipped filters (4), and its offsets (8 each, with one to spare).
 */
import { hasMagic, type Shape } from '@ndfile/core'
import { lastAtOrBelow } from '../../../../base/source'
import { type Disk, damaged } from '../disk'
import type { Finder, StoredChunk } from './entries'

interface TreeNode {
  readonly level: number
  /** Of each child, the place of its first chunk in the grid, counted in C order. */
  readonly positions: number[]
  readonly children: StoredChunk[]
}

const NODES_KEPT = 1024

export function bTree1(disk: Disk, root: number, shape: Shape, chunk: Shape): Finder {
  // One more than there are, so that the key of a node whose chunks have since been cut off still sorts in place.
  const counts = shape.map((length, axis) => Math.ceil(length / chunk[axis]) + 1)
  const positionOf = (cell: Shape): number =>
    cell.reduce((position, index, axis) => position * counts[axis] + Math.min(index, counts[axis] - 1), 0)
  const nodes = new Map<number, TreeNode>()

  function readNode(address: number): TreeNode {
    const headerSize = 8 + 2 * disk.addressSize
    const head = disk.at(address, headerSize)
    if (!hasMagic(head.buffer, 'TREE\x01')) throw damaged(`there is no chunk index at address ${address}`)
    const [level, count] = [head.skip(5).uint(1), head.uint(2)]
    const body = disk.at(address + headerSize, count * (16 + 8 * shape.length + disk.addressSize))
    const node: TreeNode = { level, positions: [], children: [] }
    for (let i = 0; i < count; i++) {
      const [size, skippedFilters] = [body.uint(4), body.uint(4)]
      node.positions.push(positionOf(chunk.map((length) => body.uint(8) / length)))
      node.children.push({ size, skippedFilters, address: disk.address(body.skip(8)) ?? -1 })
    }
    return node
  }

  return (cell) => {
    const position = positionOf(cell)
    for (let [address, above] = [root, Number.POSITIVE_INFINITY]; ; ) {
      if (nodes.size > NODES_KEPT) nodes.clear()
      const node = nodes.get(address) ?? readNode(address)
      nodes.set(address, node)
      if (node.level >= above) throw damaged('the chunk index leads in a circle')
      const index = lastAtOrBelow(node.positions, position)
      if (node.level === 0 || node.children.length === 0)
        return node.positions[index] === position ? node.children[index] : undefined
      ;[address, above] = [node.children[index].address, node.level]
    }
  }
}
