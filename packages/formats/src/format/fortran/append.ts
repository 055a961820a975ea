import type { ByteSource } from '../../io/source'
import type { ArrayAdder, GrowOptions } from '../../model/appending'
import type { Scope } from '../../model/scope'
import { addingAfter } from '../../ops/append'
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
