import { describeType, formatShape, fromCodes, NdfileError, sizeOf } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import type { GrowOptions, RowAdder } from '../../ops/append/adders'
import { extend } from '../../ops/append/arrays'
import { asRows, conformRows, planRows } from '../../ops/append/rows'
import { describedArray, offsetOf } from '../../ops/described'
import * as writer from './write'

/** Lines of printable characters, two of which end in a digit. */
const TABLE = /^(?=.*\d\s*\n.*\d\s*\n)[\s -~]*$/s

/** `dtype` and `shape` describe the file; without them, its size must at least be whole rows like the new ones. */
export async function rowAdder(source: ByteSource, options: GrowOptions, scope: Scope): Promise<RowAdder> {
  const offset = offsetOf(options)
  const isTable = options.dtype === undefined && TABLE.test(fromCodes(await readUpTo(source, 0, 1024)))
  return async (file, given) => {
    const size = file.store.size - offset
    const rowShape = options.shape ?? [-1, ...given.variable.shape.slice(1)]
    const rows =
      options.dtype === undefined
        ? asRows(given.variable)
        : conformRows(given, describedArray({ ...options, shape: rowShape }, size))
    if (isTable && rows.type.itemSize > 1 && rows.type.dtype !== 'string') {
      throw new NdfileError(
        'usage',
        'it looks like a text table, which raw bytes would spoil. To add lines to it, name its format: csv or tsv.',
      )
    }
    const rowSize = rows.type.itemSize * sizeOf(rows.shape.slice(1))
    if (rowSize === 0 || size % rowSize !== 0) {
      throw new NdfileError(
        'usage',
        `its ${size} bytes are not whole rows of ${describeType(rows.type)} ${formatShape(rows.shape.slice(1))}, which take ${rowSize}. It holds something else, or its last row is torn.`,
      )
    }
    const { root } = await planRows(
      rows,
      { name: 'raw', writer: async () => writer },
      { ...options, name: undefined },
      scope,
    )
    await extend(file, (sink) => writer.write(root, sink))
  }
}
