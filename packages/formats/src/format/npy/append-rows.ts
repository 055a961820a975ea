/** The rows are written first and the header's count second, so the count never claims more than is there. */
import { advice, layoutMatters, NdfileError, sizeOf, storedBytes } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import type { Transaction } from '../../base/transaction'
import type { GrowOptions, RowAdder } from '../../ops/append/adders'
import { conformRows } from '../../ops/append/rows'
import { BLOCK_BYTES, bytesOfVariable } from '../../ops/blocks'
import { inLayout } from '../../ops/reorder'
import { type ArrayHeader, byteLengthOf, stridedVariable } from '../../storage/strided'
import { wholeRegion } from '../../tree/region'
import { formatHeader, readHeader, resizedHeader, startsLikeNpy } from './header'
import { MAGIC } from './magic'
import { npyBytes } from './write'

export async function rowAdder(source: ByteSource, _options: GrowOptions, scope: Scope): Promise<RowAdder> {
  const { type, shape, layout, dataOffset } = await readHeader(source, 0)
  if (!type) throw new NdfileError('unsupported', 'it holds a Python pickle, which cannot grow.')
  let header: ArrayHeader = { type, shape, layout: layoutMatters(shape) ? layout : 'C' }
  let start = dataOffset
  const withRows = (rows: number): ArrayHeader => ({ ...header, shape: header.shape.with(0, rows) })
  const end = (): number => start + byteLengthOf(header)

  const following = await readUpTo(source, end(), MAGIC.length)
  if (following.length === MAGIC.length && startsLikeNpy(following)) {
    throw new NdfileError(
      'usage',
      `it holds several arrays, so the first cannot grow. ${advice({ program: 'Use appendArray', shell: 'Append without --rows' })} to add another.`,
    )
  }

  /** After a power cut, the count may have reached the disk before its rows did. */
  function dropMissingRows(file: Transaction): void {
    if (header.layout === 'F') stridedVariable(file.store, start, header)
    const rows = Math.floor(
      (file.store.size - start) / (header.type.itemSize * sizeOf(header.shape.slice(1))),
    )
    scope.warn(
      `its header counts ${header.shape[0]} rows, and only ${rows} are there; the count is now ${rows}`,
    )
    header = withRows(rows)
  }

  async function rewriteForGrowth(file: Transaction): Promise<void> {
    const variable = inLayout(stridedVariable(file.store, start, header), 'C', scope)
    await file.replace((sink) => sink.writeAll(npyBytes(variable)))
    header = { ...header, layout: 'C' }
    start = formatHeader(header).length
  }

  return async (file, given) => {
    const rows = inLayout(conformRows(given, header), 'C', scope)
    if (end() > file.store.size) dropMissingRows(file)
    await file.setTailAside(end())

    const count = header.shape[0] + rows.shape[0]
    let bytes = header.layout === 'C' ? resizedHeader(withRows(count), start) : undefined
    if (!bytes) {
      await rewriteForGrowth(file)
      bytes = formatHeader(withRows(count))
    }
    const { store } = file
    // Most appends are a few rows, for which cutting into blocks would take longer than the writing.
    const isSmall = byteLengthOf(rows) <= BLOCK_BYTES
    const pieces = isSmall ? [storedBytes(await rows.read(wholeRegion(rows.shape)))] : bytesOfVariable(rows)
    for await (const piece of pieces) await store.write(store.size, piece)
    store.writeSync(0, bytes)
    header = withRows(count)
  }
}
