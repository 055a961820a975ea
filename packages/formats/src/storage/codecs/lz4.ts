/**
 * HDF5's framing, in big-endian numbers: the whole size (8) and that of a block (4), then for each block its
 * stored size (4) and its bytes. A block that did not shrink is stored as it is.
 */
import { allocateBytes, Cursor } from '@ndfile/core'
import { type Codec, checkSize, orDamaged } from './codec'
import { decodeBlock } from './lz4-block'

export const codec: Codec = {
  decode: (bytes, size) =>
    orDamaged('LZ4', () => {
      const cursor = new Cursor(bytes, 'big')
      const [total, blockSize] = [cursor.uint(8), cursor.uint(4)]
      checkSize(total, size)
      const result = allocateBytes(total)
      for (let done = 0; done < total; done += blockSize) {
        const [block, length] = [cursor.bytes(cursor.uint(4)), Math.min(blockSize, total - done)]
        result.set(block.length === length ? block : decodeBlock(block, length), done)
      }
      return result
    }),
}
