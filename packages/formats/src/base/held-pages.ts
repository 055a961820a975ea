import { copyOf } from '@ndfile/core'
import type { SyncSource } from './source'

const PAGE_BYTES = 2 ** 12

/** A change to bytes that a file already has. Both runs have one length. */
export interface Patch {
  readonly offset: number
  readonly before: Uint8Array
  readonly after: Uint8Array
}

/** The same change without the bytes at its ends that it leaves alone; nothing, if that is all of them. */
export function trimmed({ offset, before, after }: Patch): Patch[] {
  let [start, end] = [0, after.length]
  while (start < end && before[start] === after[start]) start++
  while (start < end && before[end - 1] === after[end - 1]) end--
  if (start === end) return []
  return [{ offset: offset + start, before: before.subarray(start, end), after: after.subarray(start, end) }]
}

/** What was first written to a page; all of the page, once more has been. */
interface Run {
  readonly start: number
  readonly bytes: Uint8Array
}

/** The first `size` bytes of a source, with changes that stay in memory. */
export class HeldPages implements SyncSource {
  readonly size: number
  readonly #source: SyncSource
  readonly #runs = new Map<number, Run>()

  constructor(source: SyncSource, size = source.size) {
    this.#source = source
    this.size = size
  }

  readSync(offset: number, into: Uint8Array): void {
    this.#source.readSync(offset, into)
    this.#showChanges(offset, into)
  }

  async read(offset: number, into: Uint8Array): Promise<void> {
    await this.#source.read(offset, into)
    this.#showChanges(offset, into)
  }

  writeSync(offset: number, bytes: Uint8Array): void {
    for (const [pageAt, start, part] of byPage(offset, bytes)) {
      const run = this.#runs.get(pageAt)
      const fits = run && start >= run.start && start + part.length <= run.start + run.bytes.length
      if (fits) run.bytes.set(part, start - run.start)
      else if (!run) this.#runs.set(pageAt, { start, bytes: copyOf(part) })
      else {
        const page = this.#original(pageAt, Math.min(PAGE_BYTES, this.size - pageAt))
        page.set(run.bytes, run.start)
        page.set(part, start)
        this.#runs.set(pageAt, { start: 0, bytes: page })
      }
    }
  }

  /** What differs from the source, in the order of the file. */
  patches(): Patch[] {
    return [...this.#runs]
      .sort(([a], [b]) => a - b)
      .flatMap(([pageAt, { start, bytes }]) =>
        trimmed({
          offset: pageAt + start,
          before: this.#original(pageAt + start, bytes.length),
          after: bytes,
        }),
      )
  }

  #original(offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length)
    this.#source.readSync(offset, bytes)
    return bytes
  }

  #showChanges(offset: number, into: Uint8Array): void {
    if (this.#runs.size === 0) return
    for (const [pageAt, start, part] of byPage(offset, into)) {
      const run = this.#runs.get(pageAt)
      if (!run || run.start >= start + part.length) continue
      const skipped = Math.max(start - run.start, 0)
      part.set(run.bytes.subarray(skipped, start + part.length - run.start), run.start + skipped - start)
    }
  }
}

function* byPage(
  offset: number,
  bytes: Uint8Array,
): Generator<[pageAt: number, start: number, part: Uint8Array]> {
  for (let done = 0; done < bytes.length; ) {
    const start = (offset + done) % PAGE_BYTES
    const part = bytes.subarray(done, done + PAGE_BYTES - start)
    yield [offset + done - start, start, part]
    done += part.length
  }
}
