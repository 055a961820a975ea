import type { ByteSource } from '../../../io/source'
import type { ArrayAdder, GrowOptions } from '../../../model/appending'
import type { Scope } from '../../../model/scope'
import { addingAfter, bigEndianRefused, survey } from '../../../ops/append'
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
