import type { ByteSource } from '../../io/source'
import type { ArrayAdder, GrowOptions } from '../../model/appending'
import type { Scope } from '../../model/scope'
import { addingAfter, survey } from '../../ops/append'
import { BLOCK_SIZE } from './header'
import { open } from './read'
import { write } from './write'

export async function arrayAdder(
  source: ByteSource,
  _options: GrowOptions,
  scope: Scope,
): Promise<ArrayAdder> {
  return survey(open, source, scope, (_, end) => ({ add: addingAfter(end, write, scope, BLOCK_SIZE) }))
}
