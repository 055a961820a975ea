import { Cursor } from '@ndfile/core'
import { damagedStream } from '../../base/stream-errors'
import { type Codec, checkSize, orDamaged } from './codec'
import { decoderOf } from './numcodecs'

const library = decoderOf('zstd', () => import('numcodecs/zstd'))

export interface ZstdSettings {
  readonly level?: number
}

const MAGIC = 0xfd2fb528
/** Its low four bits may be anything. */
const SKIPPABLE_MAGIC = 0x184d2a50
const BLOCKS = { repeated: 1, compressed: 2 }
const LARGEST_BLOCK = 2 ** 17
/** A frame that does not state its size can only be bounded by its count of blocks, which may be far from full. */
const UNSTATED_SLACK = 2 ** 25

/**
 * The library grows its output without limit, so the frames are measured first. After the magic, a descriptor has
 * the width of the size (bits 7 and 6), whether the window's byte is absent (5), whether a checksum ends the frame
 * (2), and the width of a dictionary's number (1 and 0). A block's three bytes are: last (1 bit), type (2), size.
 */
function measure(bytes: Uint8Array): { stated: number; unstated: number } {
  const sizes = { stated: 0, unstated: 0 }
  for (const cursor = new Cursor(bytes); cursor.remaining > 0; ) {
    const magic = cursor.uint(4)
    if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) {
      cursor.skip(cursor.uint(4))
      continue
    }
    if (magic !== MAGIC) throw damagedStream('it is not a Zstandard frame')
    const descriptor = cursor.uint(1)
    const noWindow = (descriptor >> 5) & 1
    const width = [noWindow, 2, 4, 8][descriptor >> 6]
    cursor.skip(1 - noWindow + [0, 1, 2, 4][descriptor & 3])
    if (width > 0) sizes.stated += cursor.uint(width) + (width === 2 ? 256 : 0)
    for (let isLast = false; !isLast; ) {
      const header = cursor.uint(2) + (cursor.uint(1) << 16)
      const [type, length] = [(header >> 1) & 3, header >> 3]
      cursor.skip(type === BLOCKS.repeated ? 1 : length)
      if (width === 0) sizes.unstated += type === BLOCKS.compressed ? LARGEST_BLOCK : length
      isLast = (header & 1) === 1
    }
    cursor.skip(descriptor & 4)
  }
  return sizes
}

export const codec: Codec<ZstdSettings> = {
  decode: (bytes, size) =>
    orDamaged('Zstandard', () => {
      const { stated, unstated } = measure(bytes)
      checkSize(stated + Math.max(unstated - UNSTATED_SLACK, 0), size)
      return library.decode(bytes)
    }),
  async encode(bytes, { level = 3 }) {
    const { default: Zstd } = await import('numcodecs/zstd')
    return Zstd.fromConfig({ id: 'zstd', level }).encode(bytes)
  },
}
