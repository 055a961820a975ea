/**
 * A header, the offset of each block (4), then the blocks, each with its length (4) in front.
 *
 * The library ignores a failure to decode, and gives whatever its memory held. But it stops at the first bad
 * block, so each frame is given one more block, of random bytes. If those come out, all before them has.
 */
import { concatBytes, fixedLayout, NdfileError, readUnsigned, unsignedBytes } from '@ndfile/core'
import { damagedStream } from '../../base/stream-errors'
import { type Codec, checkSize, orDamaged } from './codec'
import { codec as lz4 } from './lz4-block'
import { decoderOf } from './numcodecs'
import { codec as shuffle } from './shuffle'

export interface BloscSettings {
  readonly itemSize?: number
  readonly level?: number
}

const library = decoderOf('blosc', () => import('numcodecs/blosc'))

const HEADER = fixedLayout({
  version: 1,
  innerVersion: 1,
  flags: 1,
  itemSize: 1,
  size: 4,
  blockSize: 4,
  length: 4,
})
type Header = ReturnType<typeof HEADER.read>
const FLAGS = { shuffle: 1, plain: 2, unsplit: 0x10 }
/** By the top three bits of the flags. */
const INNER_CODECS = ['BloscLZ', 'LZ4', 'Snappy', 'zlib', 'Zstandard']
/** Fewer than the eight elements that a bit shuffle takes. */
const WITNESS_BYTES = 7

/** Decodes the blocks at `offsets` in the frame, which all have the header's block size. */
async function decodeBlocks(
  frame: Uint8Array,
  header: Header,
  offsets: readonly number[],
): Promise<Uint8Array> {
  const size = offsets.length * header.blockSize
  if (size === 0) return new Uint8Array(0)
  const witness = Uint8Array.from(
    { length: Math.min(WITNESS_BYTES, header.blockSize - 1) },
    () => 256 * Math.random(),
  )
  const frameAt = HEADER.size + 4 * (offsets.length + 1)
  const length = frameAt + frame.length + 4 + witness.length
  const bytes = await library.decode(
    concatBytes([
      HEADER.write({ ...header, size: size + witness.length, length }),
      ...[...offsets, frame.length].map((offset) => unsignedBytes(frameAt + offset, 4)),
      frame,
      unsignedBytes(witness.length, 4),
      witness,
    ]),
  )
  // Sorted, since a shuffle may have moved them.
  if (`${bytes.slice(size).sort()}` === `${witness.sort()}`) return bytes.subarray(0, size)
  throw damagedStream(`it is not valid ${INNER_CODECS[header.flags >> 5]} in Blosc`)
}

async function decode(frame: Uint8Array, most: number): Promise<Uint8Array> {
  const header = HEADER.read(frame)
  const { version, flags, size, blockSize, length } = header
  checkSize(size, most)
  if (version > 2 || flags >> 5 >= INNER_CODECS.length) {
    throw new NdfileError(
      'unsupported',
      `its chunks are Blosc of version ${version} with the inner codec ${flags >> 5}. Only Blosc 1 can be read, with ${INNER_CODECS.join(', ')}: store it again with one of those.`,
    )
  }
  if (length > frame.length) throw damagedStream('it is shorter than its header says')
  if (flags & FLAGS.plain || size === 0) return frame.subarray(HEADER.size, HEADER.size + size)
  const [count, rest] = [Math.floor(size / blockSize), size % blockSize]
  const offsetOf = (block: number): number => readUnsigned(frame, HEADER.size + 4 * block, 4)
  const whole = await decodeBlocks(
    frame,
    header,
    Array.from({ length: count }, (_, block) => offsetOf(block)),
  )
  if (rest === 0) return whole
  // Only the last block may be short, so that one goes by itself. It is never split into byte planes.
  const short = { ...header, blockSize: rest, flags: flags | FLAGS.unsplit }
  return concatBytes([whole, await decodeBlocks(frame, short, [offsetOf(count)])])
}

/** As one block of LZ4. */
async function encode(bytes: Uint8Array, { itemSize: given = 1, level }: BloscSettings): Promise<Uint8Array> {
  const [itemSize, size] = [given > 0 && given < 256 ? given : 1, bytes.length]
  function frame(more: number, parts: readonly Uint8Array[]): Uint8Array {
    const length = parts.reduce((sum, part) => sum + part.length, HEADER.size)
    const flags = (INNER_CODECS.indexOf('LZ4') << 5) | FLAGS.shuffle | FLAGS.unsplit | more
    const header = {
      version: 2,
      innerVersion: 1,
      flags,
      itemSize,
      size,
      blockSize: Math.max(size, 1),
      length,
    }
    return concatBytes([HEADER.write(header), ...parts])
  }
  if (level === 0) return frame(FLAGS.plain, [bytes])
  const block = lz4.encode((await shuffle.encode?.(bytes, { itemSize })) ?? bytes).subarray(4)
  if (block.length + 8 >= size) return frame(FLAGS.plain, [bytes])
  return frame(0, [unsignedBytes(HEADER.size + 4, 4), unsignedBytes(block.length, 4), block])
}

export const codec: Codec<BloscSettings> = {
  decode: (bytes, size) => orDamaged('Blosc', () => decode(bytes, size)),
  encode,
}
