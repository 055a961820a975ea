import { NdfileError } from '@ndfile/core'
import type { ByteSource } from '../../io/source'
import type { ArrayAdder, GrowOptions } from '../../model/appending'
import type { Scope } from '../../model/scope'
import { addingAfter, survey } from '../../ops/append'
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
