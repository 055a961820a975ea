import { type ByteOrder, leafTypes, NdfileError, option, refuseLoss, withByteOrder } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { bytesOfVariable } from '../../ops/blocks'
import { cast } from '../../ops/cast'
import { arraysOf, type FittedGroup } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import { paddedWith, SPACE } from '../../ops/padding'
import type { Capacity } from '../../ops/writer'
import { byteLengthOf } from '../../storage/strided'
import { listNames } from '../../tree/names'
import { RecordSink } from './record-sink'

export const capacity: Capacity = {
  structure: 'paths',
  layout: { preferred: 'F' },
  encodings: ['utf-8'],
  anyRecordLayout: true,
  nearestType: (type) => type,
}

export const seeks = false

/** A file has one byte order, for its markers and all of its data. */
async function byteOrderOf(root: FittedGroup): Promise<ByteOrder> {
  for await (const [, { type }] of arraysOf(root))
    if (leafTypes(type).some((leaf) => leaf.byteOrder === 'big')) return 'big'
  return 'little'
}

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  if (options.spec !== undefined)
    return (await import('./spec/write')).writeWithSpec(root, options.spec, sink, options, scope)
  const byteOrder = options.outByteOrder ?? (await byteOrderOf(root))
  const records = new RecordSink(sink, options, byteOrder)
  const names = root.children.names()
  if (names.length > 1 && names.some((name, index) => name !== `rec_${index}` && name !== `arr_${index}`))
    scope.warn(`fortran has no names; the records are, in order: ${listNames(names)}`)
  for await (const [name, variable] of arraysOf(root)) {
    if (variable.type.itemSize === 1 && variable.type.byteOrder === 'big' && byteOrder !== 'big') {
      throw new NdfileError(
        'usage',
        `${name} is bytes of big-endian data, which cannot be swapped without its type. Give ${option('dtype')} or ${option('spec')}.`,
      )
    }
    const stored = paddedWith(
      cast(variable, withByteOrder(variable.type, byteOrder), { onLoss: refuseLoss }),
      SPACE,
    )
    await records.write(byteLengthOf(stored), bytesOfVariable(stored))
  }
}
