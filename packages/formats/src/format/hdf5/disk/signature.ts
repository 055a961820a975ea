import { hasMagic } from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../../base/source'

const SIGNATURE = '\x89HDF\r\n\x1a\n'

/** Where the superblock is: at 0, or after a user block of 512 bytes or a larger power of two. */
export async function findSuperblock(source: ByteSource): Promise<number | undefined> {
  for (let offset = 0; offset < source.size; offset = Math.max(2 * offset, 512)) {
    if (hasMagic(await readUpTo(source, offset, SIGNATURE.length), SIGNATURE)) return offset
  }
  return undefined
}
