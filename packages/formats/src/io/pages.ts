/**
 * Lets a parser that cannot wait read a source that makes it wait. A read of bytes that are not at hand fails;
 * `withPages` fetches them, and runs the parser again.
 */
import { type ByteSource, checkRange, readUpTo, type SyncSource } from '../base/source'

const PAGE_BYTES = 2 ** 14
const MOST_PAGES_AHEAD = 2 ** 8
const KEPT_PAGES = 2 ** 11

/** Fetches what a read lacked. The result puts it at hand, and can do so again after it has been dropped. */
type Fetch = () => Promise<() => void>

/** Of the run that is under way. Runs never wait, so they cannot overlap. */
let wanted: Fetch | undefined

/** `work` may run many times, so it must change nothing that it cannot change again. */
export async function withPages<T>(work: () => T): Promise<T> {
  // Holding on to all that was fetched means that each run gets further, however small the cache.
  const fetched: (() => void)[] = []
  for (;;) {
    for (const restore of fetched) restore()
    const outcome = attempt(work)
    if ('result' in outcome) return outcome.result
    fetched.push(await outcome.fetch())
  }
}

/** A run that lacked a page counts for nothing, even if it caught the failure. */
function attempt<T>(work: () => T): { result: T } | { fetch: Fetch } {
  wanted = undefined
  try {
    const result = work()
    return wanted ? { fetch: wanted } : { result }
  } catch (error) {
    if (wanted) return { fetch: wanted }
    throw error
  } finally {
    wanted = undefined
  }
}

export function isSync(source: ByteSource): source is SyncSource {
  return source.readSync !== undefined
}

/** Its `readSync` is for use inside `withPages`. Its `read` adds no pages, so bulk data passes them by. */
export function pagedSource(source: ByteSource, pageBytes = PAGE_BYTES): SyncSource {
  const pages = new Map<number, Uint8Array>()

  function missingPages(offset: number, length: number): number[] {
    const missing = []
    for (let page = Math.floor(offset / pageBytes); page * pageBytes < offset + length; page++)
      if (!pages.has(page)) missing.push(page)
    return missing
  }

  function copy(offset: number, into: Uint8Array): void {
    for (let done = 0; done < into.length; ) {
      const start = (offset + done) % pageBytes
      const page = pages.get(Math.floor((offset + done) / pageBytes))
      if (page) into.set(page.subarray(start, start + into.length - done), done)
      done += pageBytes - start
    }
  }

  /** Goes as far ahead as the pages at hand reach back, so at most about half of what comes is unused. */
  async function fetch(first: number, last: number): Promise<() => void> {
    let behind = 0
    while (behind < MOST_PAGES_AHEAD && pages.has(first - behind - 1)) behind++
    let end = last + 1
    while (end < first + behind && !pages.has(end)) end++
    const bytes = await readUpTo(source, first * pageBytes, (end - first) * pageBytes)
    for (const oldest of pages.keys()) if (pages.size > KEPT_PAGES) pages.delete(oldest)
    return () => {
      for (let at = 0, page = first; at < bytes.length; at += pageBytes, page++)
        if (!pages.has(page)) pages.set(page, bytes.subarray(at, at + pageBytes))
    }
  }

  return {
    size: source.size,
    sequential: source.sequential,
    addressOf: source.addressOf,
    readSync(offset, into) {
      checkRange(source, offset, into.length)
      const missing = missingPages(offset, into.length)
      if (missing.length === 0) return copy(offset, into)
      wanted ??= () => fetch(missing[0], missing[missing.length - 1])
      throw new Error(`byte ${offset} is not at hand; it must be read inside withPages`)
    },
    async read(offset, into) {
      checkRange(source, offset, into.length)
      if (missingPages(offset, into.length).length === 0) copy(offset, into)
      else await source.read(offset, into)
    },
  }
}
