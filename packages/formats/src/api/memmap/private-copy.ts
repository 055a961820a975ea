/** Where mode `c` keeps its changes, which never reach the file. */
import type { SyncSource } from '../../base/source'
import type { ByteStore } from '../../base/store'
import type { Mapping } from '../../platform/node/mapping/mapping'

export type Storage = SyncSource & Pick<ByteStore, 'writeSync'>

const WINDOW_BYTES = 2 ** 30

/** In the private pages that `map.array` sees too. */
export function mappedCopy(size: number, mapping: () => Mapping): Storage {
  function copy(offset: number, bytes: Uint8Array, writing: boolean): void {
    for (let done = 0; done < bytes.length; ) {
      const part = mapping().view(offset + done, Math.min(bytes.length - done, WINDOW_BYTES))
      if (writing) part.set(bytes.subarray(done, done + part.length))
      else bytes.set(part, done)
      done += part.length
    }
  }
  const readSync = (offset: number, into: Uint8Array): void => copy(offset, into, false)
  return {
    size,
    readSync,
    read: async (offset, into) => readSync(offset, into),
    writeSync: (offset, bytes) => copy(offset, bytes, true),
  }
}
