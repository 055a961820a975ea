import { Cursor, concatBytes } from '@ndfile/core'
import { platform } from '#platform'
import { once } from '../../base/once'
import { damagedStream } from '../../base/stream-errors'
import { type Codec, checkSize, orDamaged } from './codec'

export interface ZstdSettings {
  /** At most 22. Below 0 it trades size for speed, and 0 is the library's default. */
  readonly level?: number
}

const library = once(async () => platform.nativeZstd?.() ?? (await import('./zstd-wasm')).wasmZstd)

const MAGIC = 0xfd2fb528
/** Its low four bits may be anything. */
const SKIPPABLE_MAGIC = 0x184d2a50
const BLOCKS = { repeated: 1, compressed: 2 }
const LARGEST_BLOCK = 2 ** 17

interface Frame {
  readonly bytes: Uint8Array
  readonly stated?: number
  /** What its blocks can hold. */
  readonly capacity: number
}

/**
 * After the magic, a descriptor has the width of the size (bits 7 and 6), whether the window's byte is absent (5),
 * whether a checksum ends the frame (2), and the width of a dictionary's number (1 and 0). A block's three bytes
 * are: last (1 bit), type (2), size.
 */
function* framesOf(bytes: Uint8Array): Generator<Frame> {
  const cursor = new Cursor(bytes)
  do {
    const start = bytes.length - cursor.remaining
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
    const stated = width > 0 ? cursor.uint(width) + (width === 2 ? 256 : 0) : undefined
    let capacity = 0
    for (let isLast = false; !isLast; ) {
      const header = cursor.uint(2) + (cursor.uint(1) << 16)
      const [type, length] = [(header >> 1) & 3, header >> 3]
      cursor.skip(type === BLOCKS.repeated ? 1 : length)
      capacity += type === BLOCKS.compressed ? LARGEST_BLOCK : length
      isLast = (header & 1) === 1
    }
    cursor.skip(descriptor & 4)
    yield { bytes: bytes.subarray(start, bytes.length - cursor.remaining), stated, capacity }
  } while (cursor.remaining > 0)
}

export const codec = {
  async decode(encoded: Uint8Array, size: number) {
    const { decompress } = await library()
    return orDamaged('Zstandard', () => {
      const parts: Uint8Array[] = []
      let left = size
      for (const { bytes, stated, capacity } of framesOf(encoded)) {
        checkSize(stated ?? 0, left)
        const part = decompress(bytes, Math.min(stated ?? left, capacity))
        if (part.length !== (stated ?? part.length))
          throw damagedStream('it holds less than its declared size')
        parts.push(part)
        left -= part.length
      }
      return parts.length === 1 ? parts[0] : concatBytes(parts)
    })
  },
  async encode(bytes, { level = 0 }) {
    // At least the library's own bound.
    const room = bytes.length + Math.ceil(bytes.length / 256) + 64
    return (await library()).compress(bytes, room, level)
  },
} satisfies Codec<ZstdSettings>
