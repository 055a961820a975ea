import type { Scope } from '../../../base/scope'
import type { ByteSource } from '../../../base/source'
import type { ArrayAdder, GrowOptions } from '../../../ops/append/adders'
import { addingAfter, bigEndianRefused, survey } from '../../../ops/append/arrays'
import { readV4Header } from './header'
import { open } from './read'
import { write } from './write'

export async function arrayAdder(
  source: ByteSource,
  _options: GrowOptions,
  scope: Scope,
): Promise<ArrayAdder> {
  if ((await readV4Header(source, 0))?.type.byteOrder === 'big') throw bigEndianRefused()
  return survey(open, source, scope, (entries, end) => ({
    names: entries.map(({ name }) => name),
    add: addingAfter(end, write, scope),
  }))
}
