/** Columns of variable length: each cell lies in the heap, and its row has its length and its offset there. */
import { allocateBytes, unsignedBytes } from '@ndfile/core'
import type { FittedGroup } from '../../ops/fitted'
import { byteLengthOf } from '../../storage/strided'
import type { VariableNode } from '../../tree/nodes'

/** A list with a vector or a string for each row. */
export interface HeapColumn {
  readonly name: string
  readonly list: FittedGroup
  /** All cells have its dtype. */
  readonly first: VariableNode
  /** Of each cell, in bytes. */
  readonly sizes: readonly number[]
}

/** Absent unless the list has items, and all can be cells of one column. */
export async function heapColumn(name: string, list: FittedGroup): Promise<HeapColumn | undefined> {
  const sizes: number[] = []
  let first: VariableNode | undefined
  for await (const [, cell] of list.children) {
    if (cell.kind !== 'array') return undefined
    first ??= cell
    const { dtype } = cell.type
    if (
      dtype === 'record' ||
      dtype !== first.type.dtype ||
      cell.shape.length !== (dtype === 'string' ? 0 : 1)
    )
      return undefined
    sizes.push(byteLengthOf(cell))
  }
  return first && { name, list, first, sizes }
}

export function sizeOfHeap(columns: readonly HeapColumn[]): number {
  return columns.reduce((before, { sizes }) => sizes.reduce((sum, size) => sum + size, before), 0)
}

/** The elements, or the characters, in a cell of so many bytes. */
function lengthOf({ first: { type } }: HeapColumn, size: number): number {
  return type.dtype === 'string' ? size : size / type.itemSize
}

export function longestCell(column: HeapColumn): number {
  return lengthOf(
    column,
    column.sizes.reduce((most, size) => Math.max(most, size), 0),
  )
}

/** Gives the pointers of the next `count` rows, each time that it is called. The first cell lies at `start`. */
export function pointerReader(
  column: HeapColumn,
  start: number,
  width: number,
): (count: number) => Uint8Array {
  let [row, offset] = [0, start]
  return (count) => {
    const bytes = allocateBytes(2 * width * count)
    for (let at = 0; at < bytes.length; at += 2 * width) {
      const size = column.sizes[row++]
      bytes.set(unsignedBytes(lengthOf(column, size), width, 'big'), at)
      bytes.set(unsignedBytes(offset, width, 'big'), at + width)
      offset += size
    }
    return bytes
  }
}
