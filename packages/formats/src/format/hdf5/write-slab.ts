/** Hands elements to the library. */
import { encodeUtf8, type Stored, viewOf } from '@ndfile/core'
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

/** Copies elements into the library's memory. Strings go as pointers to text that ends in NUL, so they must hold none. */
export function lend({ library }: Handle, stored: Stored, use: (pointer: bigint) => void): void {
  const count = Array.isArray(stored) ? stored.length : 0
  const bytes = Array.isArray(stored) ? encodeUtf8(`${stored.join('\0')}\0`) : stored
  library.withMemory(4 * count + bytes.length, (pointer) => {
    const memory = library.heap(pointer, 4 * count + bytes.length)
    memory.set(bytes, 4 * count)
    const pointers = viewOf(memory)
    for (let [i, at] = [0, 4 * count]; i < count; i++) {
      pointers.setUint32(4 * i, pointer + at, true)
      while (memory[at++] !== 0);
    }
    use(BigInt(pointer))
  })
}
