import { NdfileError } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import type { ArrayAdder, GrowOptions } from '../../ops/append/adders'
import { addingAfter, survey } from '../../ops/append/arrays'
import { open } from './read'
import { write } from './write'

export async function arrayAdder(
  source: ByteSource,
  _options: GrowOptions,
  scope: Scope,
): Promise<ArrayAdder> {
  return survey(open, source, scope, async (entries, end) => {
    if ((await entries[entries.length - 1].open()).kind === 'array')
      return { add: addingAfter(end, write, scope) }
    throw new NdfileError(
      'unsupported',
      'it ends in a Python pickle, after which no reader but Python would find more.',
    )
  })
}
