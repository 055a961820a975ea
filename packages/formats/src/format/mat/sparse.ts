import { numberType, storedBytes, type TypedArray, typedView } from '@ndfile/core'
import { cast } from '../../ops/cast'
import { sparseGroup } from '../../tree/from-values'
import type { GroupNode, VariableNode } from '../../tree/nodes'
import { damaged, type MatSparse } from './value'

/** The parts in the same types for every version, with each index checked as it is read. */
export function sparseNode({ dims, data, indices, indptr }: MatSparse): GroupNode {
  const [count] = data.shape
  if (dims.length !== 2) throw damaged(`a sparse matrix has ${dims.length} dimensions`)
  return sparseGroup(dims, {
    data,
    indices: checked(indices, dims[0], (index) => `row index ${index} is outside its ${dims[0]} rows`),
    indptr: checked(indptr, count + 1, (index) => `column pointer ${index} is outside its ${count} values`),
  })
}

/** Apart, since V8 optimises a loop poorly inside an async function. */
function firstOutside(values: TypedArray, limit: number): number {
  for (let i = 0; i < values.length; i++) if (values[i] < 0 || values[i] >= limit) return i
  return -1
}

function checked(
  stored: VariableNode,
  limit: number,
  describe: (index: number | bigint) => string,
): VariableNode {
  const dtype = limit < 2 ** 31 ? 'int32' : 'int64'
  const onLoss = (change: string): never => {
    throw damaged(`a sparse index is out of range: ${change}`)
  }
  const variable = cast(stored, numberType(dtype), { onLoss })
  return {
    ...variable,
    async read(region) {
      const bytes = storedBytes(await variable.read(region))
      const values = typedView(bytes, dtype)
      const outside = firstOutside(values, limit)
      if (outside >= 0) throw damaged(describe(values[outside]))
      return bytes
    },
  }
}
