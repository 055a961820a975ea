import type { Accelerators } from '@ndfile/core'
import { narrow } from '../../base/narrow'
import { gather, swap4 } from '../../base/words'
import { loadKoffi } from './native'

const PAGE = 4096n
const MADV_HUGEPAGE = 14
/** From here on we pass over Node's `swap32`, which takes four times as long as its `swap64`. */
const WORTH_COMPILING = 2 ** 19
/** Loading koffi takes about as long as the page faults of this much. */
const WORTH_LOADING = 2 ** 24

let preparedBytes = 0
let advise: ((address: bigint, length: bigint, advice: number) => number) | undefined

/** Most of the time of a plain read goes to page faults on the fresh buffer; huge pages make them 512 times fewer. */
function useHugePages(buffer: ArrayBufferView): void {
  preparedBytes += buffer.byteLength
  const koffi = process.platform === 'linux' && preparedBytes >= WORTH_LOADING ? loadKoffi() : undefined
  if (!koffi) return
  advise ??= koffi.load(null).func('int madvise(uintptr_t, size_t, int)')
  const address = koffi.address(buffer)
  const skipped = BigInt.asUintN(12, PAGE - address)
  // Only a hint: if the kernel declines, nothing is lost.
  advise(address + skipped, BigInt(buffer.byteLength) - skipped, MADV_HUGEPAGE)
}

export const nodeAccelerators: Accelerators = {
  prepare: useHugePages,
  gather,
  narrow,
  swap(bytes, unit) {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    if (unit === 2) buffer.swap16()
    else if (unit === 8) buffer.swap64()
    else if (bytes.length < WORTH_COMPILING) buffer.swap32()
    else swap4(bytes)
  },
}
