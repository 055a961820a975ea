/** Deflate through pako. `DecompressionStream` refuses bytes after a stream and cannot stop early; nor has its twin a level. */
import { concatBytes } from '@ndfile/core'
import type { Inflate } from 'pako'
import { type ByteSource, bytesSource, collect, piecesOf } from '../../base/source'
import { damagedStream, OVERSIZED, shortStream } from '../../base/stream-errors'
import { GZIP_MAGIC, type Wrapper } from '../platform'

const WINDOW_BITS = { raw: -15, zlib: 15, gzip: 31 }
/** Small, since a piece may grow a thousandfold. */
const PIECE_BYTES = 2 ** 14

async function inflaterOf(
  wrapper: Wrapper,
): Promise<(piece: Uint8Array) => { pieces: Uint8Array[]; ended: boolean }> {
  const pako = await import('pako')
  let stream: Inflate | undefined
  return (piece) => {
    // One gzip stream may follow another.
    if (!stream || (stream.ended && wrapper === 'gzip' && piece[0] === GZIP_MAGIC.charCodeAt(0)))
      stream = new pako.Inflate({ windowBits: WINDOW_BITS[wrapper], raw: wrapper === 'raw' })
    const pieces: Uint8Array[] = []
    stream.onData = (inflated) => pieces.push(inflated)
    if (!stream.push(piece, pako.Z_SYNC_FLUSH)) throw damagedStream(stream.msg)
    return { pieces, ended: stream.ended }
  }
}

export async function* inflate(compressed: ByteSource, wrapper: Wrapper): AsyncGenerator<Uint8Array> {
  const push = await inflaterOf(wrapper)
  let whole = false
  for await (const outer of piecesOf(compressed)) {
    for await (const piece of piecesOf(bytesSource(outer), PIECE_BYTES)) {
      const { pieces, ended } = push(piece)
      whole = ended
      yield* pieces
    }
  }
  if (!whole) throw shortStream()
}

export function inflateWhole(bytes: Uint8Array, wrapper: Wrapper, size: number): Promise<Uint8Array> {
  async function* bounded(): AsyncGenerator<Uint8Array> {
    let length = 0
    for await (const piece of inflate(bytesSource(bytes), wrapper)) {
      length += piece.length
      if (length > size) throw damagedStream(OVERSIZED)
      yield piece
    }
  }
  return collect(bounded())
}

export async function inflateStart(start: Uint8Array, wrapper: Wrapper): Promise<Uint8Array> {
  return concatBytes((await inflaterOf(wrapper))(start).pieces)
}

export async function* deflate(
  pieces: AsyncIterable<Uint8Array>,
  wrapper: 'raw' | 'zlib',
  level: number,
): AsyncGenerator<Uint8Array> {
  const stream = new (await import('pako')).Deflate({ level, raw: wrapper === 'raw' })
  const ready: Uint8Array[] = []
  stream.onData = (deflated) => ready.push(deflated)
  for await (const piece of pieces) {
    if (piece.length > 0) stream.push(piece)
    yield* ready.splice(0)
  }
  stream.push(new Uint8Array(0), true)
  yield* ready
}

export async function deflateWhole(
  bytes: Uint8Array,
  wrapper: 'zlib' | 'gzip',
  level: number,
): Promise<Uint8Array> {
  return (await import('pako')).deflate(bytes, { level, windowBits: WINDOW_BITS[wrapper] })
}
