/** Lets the columns of one stored array be read apart, without each reading all of it again. */
import { isVariableLength, layoutMatters, type Stored } from '@ndfile/core'
import type { Scope } from '../base/scope'
import { gatherRegion } from '../storage/in-memory'
import type { VariableNode } from '../tree/nodes'
import { wholeRegion } from '../tree/region'
import { costOf } from './blocks'
import { staged, TILE_BYTES, withRandomAccess } from './reorder'

/** For a reader that goes through a matrix one column after another, which against its order would each read all. */
export function byColumns(matrix: VariableNode, scope: Scope): VariableNode {
  if (matrix.access === 'memory' || isVariableLength(matrix.type)) return matrix
  if (matrix.layout === 'F' || !layoutMatters(matrix.shape)) return withRandomAccess(matrix, scope)
  if (costOf(matrix) > TILE_BYTES) return staged(matrix, 'F', scope)
  let whole: Promise<Stored> | undefined
  return {
    ...matrix,
    chunks: undefined,
    async read(region) {
      whole ??= matrix.read(wholeRegion(matrix.shape))
      return gatherRegion(await whole, matrix, region)
    },
  }
}

/** For a reader that takes the same rows of each column in turn: the latest two runs of whole rows are kept. */
export function keepingRows(table: VariableNode): VariableNode {
  const kept = new Map<string, Promise<Stored>>()
  return {
    ...table,
    async read([rows, ...rest]) {
      const key = [rows.start, rows.step, rows.count].join()
      const inner = table.shape.slice(1)
      const stored = kept.get(key) ?? table.read([rows, ...wholeRegion(inner)])
      kept.set(key, stored)
      for (const old of [...kept.keys()].slice(0, -2)) kept.delete(old)
      const header = { ...table, shape: [rows.count, ...inner] }
      // A copy, since the caller may decode it in place.
      return gatherRegion(await stored, header, [...wholeRegion([rows.count]), ...rest]).slice()
    },
  }
}
