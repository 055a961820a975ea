import { type Guard, guardBuffer, NdfileError } from '@ndfile/core'
import type Koffi from 'koffi'
import { loadKoffi } from '../native'
import { GRANULARITY, type MappingCalls, mappingCalls } from './system'

/** `koffi.view` of more than this ends the process on Node 20. */
export const LONGEST_VIEW = 2 ** 32 - 1

interface Pages {
  readonly calls: MappingCalls
  readonly address: bigint
  readonly length: number
  severed: boolean
}

/** A buffer over mapped pages cannot be detached, so they are freed only once nothing can reach them. */
const unreachable = new FinalizationRegistry<Pages>(({ calls, address, length, severed }) =>
  calls.release(address, length, severed),
)

export function canMap(): boolean {
  const koffi = loadKoffi()
  return koffi !== undefined && mappingCalls(koffi) !== undefined
}

export type Sharing = 'shared' | 'private' | 'read-only'

/** A range of a file in memory. Every buffer that views it keeps it alive, by having it as its guard. */
export class Mapping implements Guard {
  readonly #koffi: typeof Koffi
  readonly #pages: Pages
  readonly #sharing: Sharing
  /** The file offset of the first page. */
  readonly #base: number

  constructor(descriptor: number, start: number, end: number, sharing: Sharing) {
    const koffi = loadKoffi()
    const calls = koffi && mappingCalls(koffi)
    if (!koffi || !calls) {
      throw new NdfileError(
        'unsupported',
        'a true mapping needs the optional package koffi, on 64-bit Linux, macOS or Windows. Use map.read and map.write, which work without it.',
      )
    }
    this.#koffi = koffi
    this.#sharing = sharing
    this.#base = start - (start % GRANULARITY)
    // Read-only pages would turn a stray write into a crash. Private ones just keep it from the file.
    const length = end - this.#base
    this.#pages = {
      calls,
      length,
      address: calls.map(descriptor, this.#base, length, sharing === 'shared'),
      severed: false,
    }
    unreachable.register(this, this.#pages)
  }

  view(offset: number, length: number): Uint8Array {
    const buffer = this.#koffi.view(this.#pages.address + BigInt(offset - this.#base), length)
    guardBuffer(buffer, this)
    return new Uint8Array(buffer)
  }

  beforeRead(): void {
    if (this.#pages.severed)
      throw new NdfileError(
        'usage',
        'the memory map is closed. To keep values beyond that, copy them with array.copy().',
      )
  }

  beforeWrite(): void {
    this.beforeRead()
    if (this.#sharing === 'read-only')
      throw new NdfileError('usage', "the memory map is read-only. Open it with mode 'r+' or 'c'.")
  }

  async flush(): Promise<void> {
    const { calls, address, length } = this.#pages
    if (this.#sharing === 'shared') await calls.flush(address, length)
  }

  close(): void {
    const pages = this.#pages
    pages.calls.sever(pages.address, pages.length)
    pages.severed = true
  }
}
