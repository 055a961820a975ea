/** Bytes after the last whole item of a file, left by a power cut or by another program. They may be data. */
import fs from 'node:fs'
import type { Scope } from '../../../base/scope'
import { ByteSink } from '../../../base/sink'
import { piecesOf, windowOf } from '../../../base/source'
import { commitAfter } from '../../../base/store'
import { type FileStore, openStore } from '../file-store'
import { fileOutput } from '../output'

export interface TornTail {
  /** Says where it has gone. */
  readonly notice: string
  /** For a file that again ends where the tail began. */
  putBack(): void
}

const PIECE_BYTES = 2 ** 20

/** Copies what follows `end` into a file of its own, safely on the disk, so that this one can be cut. */
export async function copyTailAside(
  { path, store, stats, folder }: { path: string; store: FileStore; stats: fs.Stats; folder: string },
  end: number,
  scope: Scope,
): Promise<TornTail> {
  const length = store.size - end
  let sidePath = `${path}.torn`
  for (let n = 2; fs.lstatSync(sidePath, { throwIfNoEntry: false }); n++) sidePath = `${path}.torn${n}`
  await commitAfter(fileOutput(sidePath, { model: stats, sync: true, folder }, scope), (side) =>
    ByteSink.fill(side, 0, (sink) => sink.writeAll(piecesOf(windowOf(store, end, length)))),
  )

  function putBack(): void {
    const side = openStore(sidePath, 'r')
    try {
      for (let done = store.stat().size - end; done < length; done += PIECE_BYTES) {
        const piece = new Uint8Array(Math.min(PIECE_BYTES, length - done))
        side.readSync(done, piece)
        store.writeSync(end + done, piece)
      }
      store.syncNow()
    } finally {
      side.closeNow()
    }
    fs.unlinkSync(sidePath)
  }
  const notice = `its last ${length} bytes were not a whole append, and have been moved to ${sidePath}`
  return { notice, putBack }
}
