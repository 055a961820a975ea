/** Merges small reads, for a source on which each read is a round trip. */
import { type ByteSource, checkRange, readUpTo } from '../base/source'

const LEAST_BYTES = 2 ** 14
const MOST_BYTES = 2 ** 22
/** Passing over this much costs less than a round trip. */
const NEAR_BYTES = 2 ** 14
const KEPT_BLOCKS = 8

/** Reads further ahead the longer the reads follow each other, so at most about half of what comes is unused. */
export function readingAhead(source: ByteSource, head: Uint8Array): ByteSource {
  const blocks = [{ start: 0, bytes: head }]
  let run = { end: head.length, length: 0 }

  /** Copies what is at hand of the start of a read, and gives its length. */
  function copyKept(offset: number, into: Uint8Array): number {
    const block = blocks.find(({ start, bytes }) => start <= offset && offset < start + bytes.length)
    const part = block?.bytes.subarray(offset - block.start, offset - block.start + into.length)
    if (part) into.set(part)
    return part?.length ?? 0
  }

  async function read(offset: number, into: Uint8Array): Promise<void> {
    checkRange(source, offset, into.length)
    if (into.length === 0) return
    const copied = copyKept(offset, into)
    if (copied > 0) return read(offset + copied, into.subarray(copied))

    const behind = offset >= run.end && offset - run.end <= NEAR_BYTES ? run.length : 0
    const length = Math.max(Math.min(behind, MOST_BYTES), LEAST_BYTES, into.length)
    run = { end: offset + length, length: behind + length }
    if (length === into.length) return source.read(offset, into)
    const bytes = await readUpTo(source, offset, length)
    into.set(bytes.subarray(0, into.length))
    if (blocks.push({ start: offset, bytes }) > KEPT_BLOCKS) blocks.shift()
  }
  return { size: source.size, read }
}
