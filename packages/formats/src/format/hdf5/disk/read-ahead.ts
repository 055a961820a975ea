/** The structures of a file lie close together, and a system call costs more than parsing one does. */
import type { SyncSource } from '../../../base/source'

const PAGE_BYTES = 2 ** 13
const SLOTS = 64

interface Page {
  start: number
  readonly bytes: Uint8Array
}

/** Its `readSync` serves small reads from pages. Its `read`, by which data comes, is that of the source. */
export function readingAhead(source: SyncSource): SyncSource {
  const { size, local, sequential, addressOf } = source
  const slots = new Array<Page | undefined>(SLOTS)

  function pageAt(start: number): Uint8Array {
    const slot = (start / PAGE_BYTES) % SLOTS
    const page = slots[slot] ?? { start: -1, bytes: new Uint8Array(PAGE_BYTES) }
    if (page.start === start) return page.bytes
    slots[slot] = undefined
    source.readSync(start, page.bytes.subarray(0, size - start))
    page.start = start
    slots[slot] = page
    return page.bytes
  }

  function readSync(offset: number, into: Uint8Array): void {
    const within = offset % PAGE_BYTES
    const isInPage = offset >= 0 && within + into.length <= PAGE_BYTES && offset + into.length <= size
    if (isInPage) into.set(pageAt(offset - within).subarray(within, within + into.length))
    else source.readSync(offset, into)
  }

  return { size, local, sequential, addressOf, readSync, read: (offset, into) => source.read(offset, into) }
}
