/** Our own deflate, between a header and a trailer with the checksum of the data. */
import deflateCode from 'wasm:deflate'
import inflateCode from 'wasm:inflate'
import { platform } from '#platform'
import { type Workspace, wasm } from '../base/wasm'
import type { Wrapper } from '../platform/platform'

interface Summing {
  adler32(input: number, inputEnd: number): number
}

const inflater = wasm<
  Summing & { inflate(input: number, inputEnd: number, output: number, outputEnd: number): number }
>(inflateCode)
const deflater = wasm<
  Summing & { deflate(input: number, inputEnd: number, output: number, tries: number): number }
>(deflateCode)

/** By level: the earlier places that are tried for a match. */
const TRIES = [0, 1, 4, 16]
/** What the modules may touch past an end. */
const SLACK = 1024

interface Wrapping {
  readonly header: readonly number[]
  /** Whether a stream starts with a header of that length. */
  isPlain(stream: Uint8Array): boolean
  readonly trailerSize: number
  trailerOf(workspace: Workspace<Summing>, start: number, end: number): number[]
}

const highFirst = (word: number): number[] => [
  word >>> 24,
  (word >>> 16) & 255,
  (word >>> 8) & 255,
  word & 255,
]

const WRAPPINGS: Record<Wrapper, Wrapping> = {
  raw: { header: [], isPlain: () => true, trailerSize: 0, trailerOf: () => [] },
  // The method and the window; then flags, among them one for a dictionary, that make the pair a multiple of 31.
  zlib: {
    header: [0x78, 0x5e],
    isPlain: (stream) =>
      (stream[0] & 0x8f) === 8 && !(stream[1] & 0x20) && (256 * stream[0] + stream[1]) % 31 === 0,
    trailerSize: 4,
    trailerOf: ({ calls }, start, end) => highFirst(calls.adler32(start, end)),
  },
  // The magic (2), the method, flags for further fields, a time (4), a hint of the level, and the system.
  gzip: {
    header: [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff],
    isPlain: (stream) => stream[0] === 0x1f && stream[1] === 0x8b && stream[2] === 8 && stream[3] === 0,
    trailerSize: 8,
    trailerOf: ({ bytes }, start, end) =>
      [platform.crc32(bytes.subarray(start, end), 0), end - start].flatMap((word) =>
        highFirst(word).reverse(),
      ),
  },
}

/**
 * Nothing for a stream that is unusual or damaged: zlib reads the one, and says what is wrong with the other.
 * The result lasts until the next call.
 */
export function inflated(stream: Uint8Array, size: number, wrapper: Wrapper): Uint8Array | undefined {
  const wrapping = WRAPPINGS[wrapper]
  if (!wrapping.isPlain(stream) || stream.length > 2 * size + SLACK) return undefined
  const workspace = inflater(stream.length + size + SLACK)
  const { calls, bytes, start } = workspace
  const output = start + stream.length
  const trailer = output - wrapping.trailerSize
  bytes.set(stream, start)
  const end = output + calls.inflate(start + wrapping.header.length, trailer, output, output + size)
  const isSound =
    end >= output &&
    wrapping.trailerOf(workspace, output, end).every((byte, i) => byte === bytes[trailer + i])
  return isSound ? bytes.subarray(output, end) : undefined
}

/** The result lasts until the next call. */
export function deflated(data: Uint8Array, level: number, wrapper: Wrapper): Uint8Array {
  const { header, trailerOf } = WRAPPINGS[wrapper]
  const workspace = deflater(2 * data.length + (data.length >> 9) + SLACK)
  const { calls, bytes, start } = workspace
  const output = start + data.length
  const body = output + header.length
  bytes.set(data, start)
  bytes.set(header, output)
  const end = body + calls.deflate(start, output, body, TRIES[level])
  const trailer = trailerOf(workspace, start, output)
  bytes.set(trailer, end)
  return bytes.subarray(output, end + trailer.length)
}
