/** libzstd as @bokuweb/zstd-wasm builds it. That package's own script needs a file beside it, which bundles lack. */
import base64 from 'wasm:zstd'
import { messageOf, NdfileError } from '@ndfile/core'
import { instantiator, KEPT_BYTES, noRoom } from '../../base/wasm'
import type { Zstd } from '../../platform/platform'

/** The build shortens all names, so its version is pinned. */
interface Exports {
  f: { readonly buffer: ArrayBuffer; grow(pages: number): number }
  g(): void
  m(output: number, room: number, input: number, length: number, level: number): number
  r(output: number, room: number, input: number, length: number): number
  s(size: number): number
  t(address: number): void
}

const PAGE_BYTES = 2 ** 16
const MOST_BYTES = 2 ** 31

const instantiate = instantiator(base64)

function start() {
  function abort(): never {
    throw new Error('libzstd gave up')
  }
  function growTo(size: number): boolean {
    if (size >>> 0 > MOST_BYTES) return false
    return memory.grow(Math.ceil(((size >>> 0) - memory.buffer.byteLength) / PAGE_BYTES)) >= 0
  }
  // The boundary: what the build exports and imports.
  const exports = instantiate({ a: { a: abort, b: abort, c: abort, d: abort, e: growTo } }) as Exports
  const { f: memory, g: construct, m: compress, r: decompress, s: malloc, t: free } = exports
  construct()
  return { memory, compress, decompress, malloc, free }
}

let kept: ReturnType<typeof start> | undefined

/** Gives `room` bytes to one of the library's functions, whose result is a length, or below 0 a failure. */
function run(name: 'compress' | 'decompress', input: Uint8Array, room: number, level = 0): Uint8Array {
  try {
    kept ??= start()
  } catch (cause) {
    const remedy = "In a page, allow 'wasm-unsafe-eval' in script-src."
    throw new NdfileError('unsupported', `Zstandard needs WebAssembly (${messageOf(cause)}). ${remedy}`, {
      cause,
    })
  }
  const [instance, size] = [kept, input.length + room]
  const { memory, malloc, free } = instance
  // It is kept only after a success, and only while it is small.
  kept = undefined
  const from = size < MOST_BYTES ? malloc(size) : 0
  if (from === 0) throw noRoom(size)
  new Uint8Array(memory.buffer).set(input, from)
  const to = from + input.length
  const length = instance[name](to, room, from, input.length, level)
  if (length < 0) throw new Error(`libzstd failed with the error ${-length}`)
  free(from)
  if (memory.buffer.byteLength <= 4 * KEPT_BYTES) kept = instance
  return new Uint8Array(memory.buffer, to, length).slice()
}

export const wasmZstd: Zstd = {
  compress: (bytes, room, level) => run('compress', bytes, room, level),
  decompress: (frame, room) => run('decompress', frame, room),
}
