import { pipeline } from 'node:stream'
import { promisify } from 'node:util'
import zlib from 'node:zlib'
import { bytesOf, concatBytes, messageOf, NdfileError, unsignedBytes } from '@ndfile/core'
import { adler32, crc32 as ownCrc32 } from '../../base/checksums'
import { folding } from '../../base/crc32'
import { type ByteSource, piecesOf, readBytes } from '../../base/source'
import { damagedStream, OVERSIZED, shortStream } from '../../base/stream-errors'
import { BEST_RATIO, type Wrapper } from '../platform'
import { systemCode } from './errors'

const INFLATERS = {
  raw: { stream: zlib.createInflateRaw, atOnce: zlib.inflateRawSync, inPool: promisify(zlib.inflateRaw) },
  zlib: { stream: zlib.createInflate, atOnce: zlib.inflateSync, inPool: promisify(zlib.inflate) },
  gzip: { stream: zlib.createGunzip, atOnce: zlib.gunzipSync, inPool: promisify(zlib.gunzip) },
}

/** Up to here, setting up a stream takes longer than the work. */
const SMALL_BYTES = 2 ** 16
const PIECE_BYTES = 2 ** 20

export async function* inflate(
  compressed: ByteSource,
  wrapper: Wrapper,
  size = Number.POSITIVE_INFINITY,
): AsyncGenerator<Uint8Array> {
  if (size <= SMALL_BYTES && compressed.size <= 2 * SMALL_BYTES) {
    yield inflateWhole(await readBytes(compressed, 0, compressed.size), wrapper, size)
    return
  }
  try {
    // With room for a second piece, the pool inflates it while the caller is busy with the first.
    const options = {
      chunkSize: PIECE_BYTES,
      readableHighWaterMark: 2 * PIECE_BYTES,
      writableHighWaterMark: PIECE_BYTES,
    }
    yield* pipeline(piecesOf(compressed, PIECE_BYTES / 4), INFLATERS[wrapper].stream(options), () => {})
  } catch (error) {
    throw inflateError(error)
  }
}

export async function inflateWhole(
  bytes: Uint8Array,
  wrapper: Wrapper,
  size: number,
  likely = size,
): Promise<Uint8Array> {
  const { atOnce, inPool } = INFLATERS[wrapper]
  // One buffer with a byte to spare, so that nothing has to be joined; but no more than the input could fill.
  const options = {
    maxOutputLength: size + 1,
    chunkSize: Math.max(Math.min(likely + 1, BEST_RATIO * bytes.length), 64),
  }
  try {
    return bytesOf(likely < SMALL_BYTES ? atOnce(bytes, options) : await inPool(bytes, options))
  } catch (error) {
    throw inflateError(error)
  }
}

export async function inflateStart(start: Uint8Array, wrapper: Wrapper): Promise<Uint8Array> {
  try {
    return bytesOf(INFLATERS[wrapper].atOnce(start, { finishFlush: zlib.constants.Z_SYNC_FLUSH }))
  } catch (error) {
    throw inflateError(error)
  }
}

function inflateError(cause: unknown): NdfileError {
  if (cause instanceof NdfileError) return cause
  const code = systemCode(cause)
  if (code === 'Z_BUF_ERROR') return shortStream(cause)
  return damagedStream(code === 'ERR_BUFFER_TOO_LARGE' ? OVERSIZED : messageOf(cause), cause)
}

const DEFLATERS = {
  zlib: { atOnce: zlib.deflateSync, inPool: promisify(zlib.deflate) },
  gzip: { atOnce: zlib.gzipSync, inPool: promisify(zlib.gzip) },
}

/** Room for what deflate makes of bytes that it cannot shrink. */
const roomFor = ({ length }: Uint8Array): number => length + (length >> 3) + 64

export async function deflateWhole(
  bytes: Uint8Array,
  wrapper: 'zlib' | 'gzip',
  level: number,
): Promise<Uint8Array> {
  const { atOnce, inPool } = DEFLATERS[wrapper]
  return bytesOf(
    await (bytes.length < SMALL_BYTES ? atOnce : inPool)(bytes, { level, chunkSize: roomFor(bytes) }),
  )
}

const deflateRaw = promisify(zlib.deflateRaw)

const BLOCKS_AT_ONCE = 4
/** How far back deflate can refer. */
const WINDOW_BYTES = 2 ** 15
/** Deflate with a 32 KiB window, and the check bits that make the pair a multiple of 31. */
const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c)

/**
 * Deflates blocks in parallel. Each starts from the end of the one before as its dictionary, and all but
 * the last end on a byte boundary without the final bit, so together they are one ordinary stream.
 */
export async function* deflate(
  pieces: AsyncIterable<Uint8Array>,
  wrapper: 'raw' | 'zlib',
  level: number,
): AsyncGenerator<Uint8Array> {
  const running: Promise<Uint8Array>[] = []
  let dictionary: Uint8Array | undefined
  let checksum = 1
  if (wrapper === 'zlib') yield ZLIB_HEADER
  for await (const { block, last } of regroup(pieces)) {
    const finishFlush = last ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH
    const options = { level, dictionary, finishFlush, chunkSize: roomFor(block) }
    running.push(
      block.length <= SMALL_BYTES
        ? Promise.resolve(zlib.deflateRawSync(block, options))
        : deflateRaw(block, options),
    )
    dictionary = block.subarray(-WINDOW_BYTES)
    if (wrapper === 'zlib') checksum = adler32(block, checksum)
    for (const deflated of running.splice(0, last ? running.length : running.length - BLOCKS_AT_ONCE))
      yield await deflated
  }
  if (wrapper === 'zlib') yield unsignedBytes(checksum, 4, 'big')
}

/** The same bytes in blocks of about one size. There is always a last block, even if it is empty. */
async function* regroup(
  pieces: AsyncIterable<Uint8Array>,
): AsyncGenerator<{ block: Uint8Array; last: boolean }> {
  const held: Uint8Array[] = []
  let length = 0
  const take = (): Uint8Array => {
    length = 0
    const parts = held.splice(0)
    return parts.length === 1 ? parts[0] : concatBytes(parts)
  }
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += PIECE_BYTES) {
      if (length >= PIECE_BYTES) yield { block: take(), last: false }
      const part = piece.subarray(at, at + PIECE_BYTES)
      held.push(part)
      length += part.length
    }
  }
  yield { block: take(), last: true }
}

/** Node has its own from 20.15 on. Given no bytes, that one may return 0 in place of `previous`. */
export const crc32 = folding((bytes, previous) =>
  (bytes.length > 0 && zlib.crc32 ? zlib.crc32 : ownCrc32)(bytes, previous),
)
