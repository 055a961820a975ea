/** Zstandard in machine code, which is about twice as fast as in WebAssembly. */
import zlib from 'node:zlib'
import { bytesOf } from '@ndfile/core'
import type { Zstd } from '../platform'
import { loadKoffi } from './native'

type ZstdCall = (bytes: Uint8Array, options: object) => Buffer

/** By the numbers of libzstd. */
const PARAMETERS = { compressionLevel: 100, windowLogMax: 100 }
const LEAST_CHUNK = 64

/** Node has it from 22.15 on. */
function ofNode(): Zstd | undefined {
  // The boundary: Node 20's declarations lack these.
  const { zstdCompressSync, zstdDecompressSync } = zlib as {
    zstdCompressSync?: ZstdCall
    zstdDecompressSync?: ZstdCall
  }
  if (!zstdCompressSync || !zstdDecompressSync) return undefined
  return {
    compress(bytes, room, level) {
      const params = { [PARAMETERS.compressionLevel]: level }
      return bytesOf(zstdCompressSync(bytes, { chunkSize: room, pledgedSrcSize: bytes.length, params }))
    },
    decompress(frame, room) {
      const params = { [PARAMETERS.windowLogMax]: 31 }
      // With a byte to spare, Node makes no second buffer.
      const chunkSize = Math.max(room + 1, LEAST_CHUNK)
      return bytesOf(zstdDecompressSync(frame, { chunkSize, maxOutputLength: Math.max(room, 1), params }))
    },
  }
}

/** Nearly every Linux has it, for its package manager. */
function ofSystem(): Zstd | undefined {
  const library = process.platform === 'linux' ? loadKoffi()?.load('libzstd.so.1') : undefined
  if (!library) return undefined
  const compress = library.func('intptr_t ZSTD_compress(void *, size_t, const void *, size_t, int)')
  const decompress = library.func('intptr_t ZSTD_decompress(void *, size_t, const void *, size_t)')

  /** `fill` gives a length, or below 0 a failure. */
  function filled(room: number, fill: (output: Uint8Array) => number): Uint8Array {
    const output = bytesOf(Buffer.allocUnsafeSlow(room))
    const length = fill(output)
    if (length < 0) throw new Error(`libzstd failed with the error ${-length}`)
    return output.subarray(0, length)
  }
  return {
    compress: (bytes, room, level) =>
      filled(room, (output) => compress(output, room, bytes, bytes.length, level)),
    decompress: (frame, room) => filled(room, (output) => decompress(output, room, frame, frame.length)),
  }
}

export function nativeZstd(): Zstd | undefined {
  try {
    return ofNode() ?? ofSystem()
  } catch {
    return undefined
  }
}
