import { concatBytes } from '@ndfile/core'
import { platform } from '#platform'
import type { Scope } from '../base/scope'
import { bytesSource, type SyncSource } from '../base/source'
import type { ByteStore } from '../base/store'

const MEMORY_BYTES = 16 * 2 ** 20

/** Gives random access to a stream by keeping it: in memory while small, else in a scratch file. */
export async function spool(
  pieces: AsyncIterable<Uint8Array>,
  scope: Scope,
  memoryBytes = MEMORY_BYTES,
): Promise<SyncSource> {
  const held: Uint8Array[] = []
  let size = 0
  let scratch: ByteStore | undefined
  for await (const piece of pieces) {
    scope.checkAborted()
    held.push(piece)
    size += piece.length
    if (size <= memoryBytes) continue
    scratch ??= scope.own(platform.createScratch())
    for (const part of held.splice(0)) await scratch.write(scratch.size, part)
  }
  return scratch ?? bytesSource(concatBytes(held))
}
