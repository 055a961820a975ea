import type { Scope } from '../../../base/scope'
import type { ByteSource } from '../../../base/source'
import type { ArrayAdder, GrowOptions } from '../../../ops/append/adders'
import { namesIn } from '../../../ops/append/arrays'
import { inspect, namesAt, update } from '../../hdf5/update'
import { open } from './read'
import { REFS, ValueWriter } from './write'

export async function arrayAdder(
  source: ByteSource,
  _options: GrowOptions,
  scope: Scope,
): Promise<ArrayAdder> {
  return {
    names: await namesIn(open, source, scope),
    async add(file, root, options) {
      const referenced = await inspect(file.store, scope, async (h5) =>
        (await namesAt(h5, '/')).includes(REFS.slice(1)) ? new Set(await namesAt(h5, REFS)) : undefined,
      )
      await update(file, scope, (writer) =>
        new ValueWriter(writer, options, scope, referenced).variables(root),
      )
    },
  }
}
