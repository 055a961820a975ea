/**
 * Shows our sources to the library as files. Its file system holds nothing else, so no link inside an
 * HDF5 file can reach a file that we have not put there.
 */
import { checkRange, type SyncSource } from '../../../base/source'
import type { ByteStore } from '../../../base/store'
import type { Library } from './library'

export interface Mountable {
  readonly source: SyncSource
  /** Present where the library may write. */
  readonly store?: Pick<ByteStore, 'writeSync' | 'resize'>
  /** Bytes at the start that the library should not see. */
  readonly skip?: number
  /** Whether a SWMR writer holds it. */
  readonly isGrowing?: boolean
}

const EIO = 29

/** Gives the function that removes the file again. */
export function mount(
  library: Library,
  path: string,
  { source, store, skip = 0, isGrowing }: Mountable,
  onRead: (length: number) => void,
): () => void {
  const { FS } = library.module
  const folder = path.slice(0, path.lastIndexOf('/'))
  FS.mkdirTree(folder)
  const node = FS.create(path)

  // An exception must not pass through the library's frames: it gets an error number, and unwinds by itself.
  function guarded<T>(work: () => T): T {
    try {
      // What a derailed library would still write is garbage.
      if (library.broken) throw new Error('the HDF5 library has stopped')
      return work()
    } catch (error) {
      library.interrupt(error)
      throw new FS.ErrnoError(EIO)
    }
  }

  Object.defineProperty(node, 'usedBytes', { get: () => Math.max(source.size - skip, 0) })
  node.stream_ops = {
    ...node.stream_ops,
    read: (_stream, heap, offset, length, position) =>
      guarded(() => {
        // The library takes what lies beyond the end for zeros, and does not check the end of a growing file.
        if (isGrowing) checkRange(source, skip + position, 1, 'what its writer has added')
        const count = Math.max(Math.min(length, node.usedBytes - position), 0)
        if (count > 0) source.readSync(skip + position, new Uint8Array(heap.buffer, offset, count))
        onRead(count)
        return count
      }),
    write: (_stream, heap, offset, length, position) =>
      guarded(() => {
        store?.writeSync(skip + position, new Uint8Array(heap.buffer, offset, length))
        return store ? length : 0
      }),
  }
  node.node_ops = {
    ...node.node_ops,
    setattr: (_node, { size }) =>
      guarded(() => (size === undefined ? undefined : store?.resize(skip + size))),
  }

  return () => {
    FS.unlink(path)
    try {
      for (let empty = folder; empty !== ''; empty = empty.slice(0, empty.lastIndexOf('/'))) FS.rmdir(empty)
    } catch {
      // The folder still holds another file.
    }
  }
}
