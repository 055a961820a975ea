/** Hands elements to the library. */
import { concatBytes, encodeUtf8, type Stored, viewOf } from '@ndfile/core'
import type { Region } from '../../tree/region'
import { ENUM_ORDER_REPORT } from './types'
import type { Handle } from './wasm/connection'
import { hyperslab } from './wasm/module'

export function writeSlab(handle: Handle, path: string, region: Region, stored: Stored): void {
  const [counts, starts, steps] = hyperslab(region)
  lend(handle, stored, (pointer) =>
    handle.call(
      (module, id) => module.set_dataset_data(id, path, counts, starts, steps, pointer),
      ENUM_ORDER_REPORT,
    ),
  )
}

/** Copies elements into the library's memory. Strings go as pointers to text that ends in NUL. */
export function lend({ library }: Handle, stored: Stored, use: (pointer: bigint) => void): void {
  const texts = Array.isArray(stored) ? stored.map((text) => encodeUtf8(`${text}\0`)) : []
  const bytes = Array.isArray(stored)
    ? concatBytes([new Uint8Array(4 * texts.length), concatBytes(texts)])
    : stored
  library.withMemory(bytes.length, (pointer) => {
    const memory = library.heap(pointer, bytes.length)
    memory.set(bytes)
    let next = pointer + 4 * texts.length
    const pointers = viewOf(memory)
    texts.forEach((text, i) => {
      pointers.setUint32(4 * i, next, true)
      next += text.length
    })
    use(BigInt(pointer))
  })
}
