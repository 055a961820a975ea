/** The directory is at the end, so adding in place would leave a time without one. The archive is copied instead. */
import { type ByteSource, piecesOf, windowOf } from '../../base/source'
import { readDirectory } from '../../io/zip/read'
import { writeDirectory } from '../../io/zip/write'
import type { ArrayAdder } from '../../ops/append/adders'
import { keyOf } from './read'
import { writeArrays } from './write'

export async function arrayAdder(source: ByteSource): Promise<ArrayAdder> {
  return {
    names: (await readDirectory(source)).members.map(keyOf),
    async add(file, root, options) {
      const { store } = file
      const old = await readDirectory(store)
      await file.replace(async (sink) => {
        await sink.writeAll(piecesOf(windowOf(store, 0, old.start)))
        await writeDirectory(sink, await writeArrays(root, sink, options), old)
      })
    },
  }
}
