import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { ArrayAdder, GrowOptions } from '../../ops/append/adders'
import { addingAfter, survey } from '../../ops/append/arrays'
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
