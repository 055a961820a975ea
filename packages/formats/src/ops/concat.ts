import { allocateStored, copyStrided, type DataType, type Shape, storedPerItem } from '@ndfile/core'
import { breathe } from '../base/scope'
import { lastAtOrBelow } from '../base/source'
import type { VariableNode } from '../tree/nodes'
import { clipRange, regionSize } from '../tree/region'

/** C-ordered variables with these `lengths`, end to end along the first axis. One is open at a time. */
export function concatenated(
  type: DataType,
  lengths: readonly number[],
  rowShape: Shape,
  openPart: (index: number) => Promise<VariableNode> | VariableNode,
): VariableNode {
  const starts = [0]
  for (const length of lengths) starts.push(starts[starts.length - 1] + length)
  let current: { index: number; variable: VariableNode } | undefined
  return {
    kind: 'array',
    type,
    shape: [starts[lengths.length], ...rowShape],
    layout: 'C',
    attrs: {},
    access: 'sequential',
    async read([rows, ...rest]) {
      const result = allocateStored(type, regionSize([rows, ...rest]))
      const rowLength = regionSize(rest) * storedPerItem(type)
      for (let done = 0; done < rows.count && rowLength > 0; ) {
        const index = lastAtOrBelow(starts, rows.start + done * rows.step)
        const part = clipRange(rows, starts[index], starts[index + 1])
        await breathe()
        if (current?.index !== index) current = { index, variable: await openPart(index) }
        const data = await current.variable.read([{ ...part, start: part.start - starts[index] }, ...rest])
        copyStrided(
          { data: result, offset: done * rowLength, stride: [] },
          { data, offset: 0, stride: [] },
          [],
          data.length,
        )
        done += part.count
      }
      return result
    },
  }
}
