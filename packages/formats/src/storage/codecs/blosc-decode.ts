import { Cursor, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { damagedStream } from '../../base/stream-errors'
import {
  FLAGS,
  HEADER,
  type Header,
  INNER_CODECS,
  NUMBER_BYTES,
  SLACK,
  streamCount,
  VERSION,
  workspace,
} from './blosc-frame'
import { type Allocate, checkSize, fresh } from './codec'
import { codec as zstd } from './zstd'

type Inner = (typeof INNER_CODECS)[number]
type Expand = (stream: Uint8Array, size: number) => Promise<Uint8Array>

const IN_MODULE: { [I in Inner]?: 'decodeBloscLz' | 'decodeLz4' | 'decodeSnappy' } = {
  BloscLZ: 'decodeBloscLz',
  LZ4: 'decodeLz4',
  Snappy: 'decodeSnappy',
}
const ELSEWHERE: { [I in Inner]?: Expand } = {
  zlib: (stream, size) => platform.inflateWhole(stream, 'zlib', size),
  Zstandard: zstd.decode,
}

const innerOf = ({ flags }: Header): Inner => INNER_CODECS[flags >> 5]
const invalid = (header: Header): NdfileError => damagedStream(`it is not valid ${innerOf(header)} in Blosc`)

function headerOf(frame: Uint8Array): Header {
  const header = HEADER.read(frame)
  const { version, flags, length } = header
  if (version > VERSION || flags >> 5 >= INNER_CODECS.length) {
    throw new NdfileError(
      'unsupported',
      `its chunks are Blosc of version ${version} with the inner codec ${flags >> 5}. Only Blosc 1 can be read, with ${INNER_CODECS.join(', ')}: store it again with one of those.`,
    )
  }
  if (length > frame.length) throw damagedStream('it is shorter than its header says')
  return header
}

/** Of the block at `offset`, which holds `size` bytes. */
function streamsOf(frame: Uint8Array, header: Header, offset: number, size: number): Uint8Array[] {
  const count = streamCount(header, size)
  if (size % count !== 0 || offset < HEADER.size) throw invalid(header)
  const cursor = new Cursor(frame.subarray(offset, header.length))
  return Array.from({ length: count }, () => cursor.bytes(cursor.uint(NUMBER_BYTES)))
}

/** The result lasts until the next call. */
function joinStreams(streams: readonly Uint8Array[], header: Header, size: number): Uint8Array {
  const { flags, itemSize } = header
  const [full, decoder] = [size / streams.length, IN_MODULE[innerOf(header)]]
  const room = Math.max(size, ...streams.map(({ length }) => length))
  const { calls, bytes, start: planes } = workspace(size + room + 3 * SLACK)
  const spare = planes + SLACK * (Math.ceil(size / SLACK) + 1)
  for (const [i, stream] of streams.entries()) {
    const to = planes + i * full
    bytes.set(stream, stream.length === full ? to : spare)
    if (stream.length !== full && !(decoder && calls[decoder](spare, spare + stream.length, to, to + full)))
      throw invalid(header)
  }

  const count = Math.floor(size / itemSize)
  const byBytes = flags & FLAGS.shuffle && itemSize > 1
  // A block whose bits would not fill whole bytes is left as it is.
  const byBits = !byBytes && flags & FLAGS.bitShuffle && count % 8 === 0
  if (byBits) calls.joinBitPlanes(planes, spare, count, itemSize)
  if (itemSize === 1 || !(byBytes || byBits)) return bytes.subarray(planes, planes + size)
  calls.unshuffle(planes, spare, size, itemSize)
  return bytes.subarray(spare, spare + size)
}

export async function decodeFrame(
  frame: Uint8Array,
  most: number,
  allocate: Allocate = fresh,
): Promise<Uint8Array> {
  const header = headerOf(frame)
  const { flags, itemSize, size, blockSize, length } = header
  checkSize(size, most)
  if (size === 0) return new Uint8Array(0)
  if (flags & FLAGS.plain) {
    if (length !== HEADER.size + size) throw invalid(header)
    return frame.subarray(HEADER.size, length)
  }
  if (itemSize === 0 || HEADER.size + NUMBER_BYTES * Math.ceil(size / blockSize) > length)
    throw invalid(header)

  const offsets = new Cursor(frame.subarray(HEADER.size))
  const [result, expand] = [allocate(size), ELSEWHERE[innerOf(header)]]
  for (let done = 0; done < size; done += blockSize) {
    const held = Math.min(blockSize, size - done)
    const streams = streamsOf(frame, header, offsets.uint(NUMBER_BYTES), held)
    const full = held / streams.length
    for (const [i, stream] of streams.entries())
      if (expand && stream.length !== full) streams[i] = await expand(stream, full)
    result.set(joinStreams(streams, header, held), done)
  }
  return result
}
