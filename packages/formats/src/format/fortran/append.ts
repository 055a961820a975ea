import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { ArrayAdder, GrowOptions } from '../../ops/append/adders'
import { addingAfter } from '../../ops/append/arrays'
import { findChain } from './markers'
import { write } from './write'

export async function arrayAdder(
  source: ByteSource,
  options: GrowOptions,
  scope: Scope,
): Promise<ArrayAdder> {
  const { byteOrder, marker, end } = await findChain(source, options)
  return { settings: { outByteOrder: byteOrder, outMarker: marker }, add: addingAfter(end, write, scope) }
}
