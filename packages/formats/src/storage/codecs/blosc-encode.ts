/** Writes frames of Blosc 1 with a shuffle of bytes, and LZ4. */
import { concatBytes, viewOf } from '@ndfile/core'
import {
  canSplit,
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

/** As far as LZ4 looks back. The planes of a block then stay in the processor's cache. */
const STREAM_BYTES = 2 ** 16
const UNSPLIT_BYTES = 2 ** 18
const BEST_LEVEL = 9

function headerFor(size: number, itemSize: number): Header {
  const splits = canSplit(size, itemSize)
  const most = Math.min(splits ? itemSize * STREAM_BYTES : UNSPLIT_BYTES, size)
  return {
    version: VERSION,
    innerVersion: 1,
    flags: (INNER_CODECS.indexOf('LZ4') << 5) | FLAGS.shuffle | (splits ? 0 : FLAGS.unsplit),
    itemSize,
    size,
    blockSize: Math.max(most - (most % itemSize), 1),
    length: HEADER.size + size,
  }
}

/** Gives nothing where the frame would be no shorter than a plain one. */
function compress(data: Uint8Array, header: Header, stride: number): Uint8Array | undefined {
  const { itemSize, size, blockSize } = header
  const firstBlock = HEADER.size + NUMBER_BYTES * Math.ceil(size / blockSize)
  // Two blocks, then the frame, which may be overrun by a block that grows.
  const room = SLACK * (Math.ceil(blockSize / SLACK) + 4)
  const { calls, bytes, start: items } = workspace(4 * room + firstBlock + size)
  const [planes, frame, view] = [itemSize > 1 ? items + room : items, items + 2 * room, viewOf(bytes)]

  let end = frame + firstBlock
  for (let block = 0; block * blockSize < size; block++) {
    const plain = data.subarray(block * blockSize, (block + 1) * blockSize)
    bytes.set(plain, items)
    if (itemSize > 1) calls.shuffle(items, planes, plain.length, itemSize)
    view.setUint32(frame + HEADER.size + NUMBER_BYTES * block, end - frame, true)
    const full = plain.length / streamCount(header, plain.length)
    for (let from = planes; from < planes + plain.length; from += full) {
      const length = Math.min(calls.encodeLz4(from, from + full, end + NUMBER_BYTES, stride), full)
      if (length === full) bytes.copyWithin(end + NUMBER_BYTES, from, from + full)
      view.setUint32(end, length, true)
      end += NUMBER_BYTES + length
    }
    if (end - frame >= header.length) return undefined
  }
  bytes.set(HEADER.write({ ...header, length: end - frame }), frame)
  return bytes.slice(frame, end)
}

export function encodeFrame(data: Uint8Array, itemSize: number, level: number): Uint8Array {
  const header = headerFor(data.length, itemSize)
  const stride = 1 + BEST_LEVEL - Math.min(level, BEST_LEVEL)
  const frame = level > 0 && data.length > itemSize ? compress(data, header, stride) : undefined
  return frame ?? concatBytes([HEADER.write({ ...header, flags: header.flags | FLAGS.plain }), data])
}
