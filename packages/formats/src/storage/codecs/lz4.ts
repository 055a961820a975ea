/**
 * HDF5's framing, in big-endian numbers: the whole size (8) and that of a block (4), then for each block its
 * stored size (4) and its bytes. A block that did not shrink is stored as it is.
 */
import { allocateBytes, Cursor, concatBytes, unsignedBytes } from '@ndfile/core'
import { damagedStream } from '../../base/stream-errors'
import { type Codec, checkSize, orDamaged } from './codec'
import { decoderOf } from './numcodecs'

const library = decoderOf('lz4', () => import('numcodecs/lz4'))

/** The library takes a block after its size. */
async function decodeBlock(block: Uint8Array, size: number): Promise<Uint8Array> {
  const bytes = await library.decode(concatBytes([unsignedBytes(size, 4), block]))
  if (bytes.length === size) return bytes
  throw damagedStream(`a block should hold ${size} bytes, and holds ${bytes.length}`)
}

export const codec: Codec = {
  decode: (bytes, size) =>
    orDamaged('LZ4', async () => {
      const cursor = new Cursor(bytes, 'big')
      const [total, blockSize] = [cursor.uint(8), cursor.uint(4)]
      checkSize(total, size)
      const result = allocateBytes(total)
      for (let done = 0; done < total; done += blockSize) {
        const [block, length] = [cursor.bytes(cursor.uint(4)), Math.min(blockSize, total - done)]
        result.set(block.length === length ? block : await decodeBlock(block, length), done)
      }
      return result
    }),
}
