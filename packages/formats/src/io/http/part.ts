/** What a reply says of itself: which bytes it holds, and of which version of the file. */
import { encodingsOf, type Reply } from '../../platform/transport'

export interface Range {
  readonly start: number
  readonly length: number
  /** Of the whole file. */
  readonly size: number
}

export interface Part extends Range {
  readonly version: string
}

export function rangeOf({ header }: Reply): Range | undefined {
  const [start, last, size] =
    /^bytes (\d+)-(\d+)\/(\d+)$/
      .exec(header('content-range') ?? '')
      ?.slice(1)
      .map(Number) ?? []
  return start <= last && last < size ? { start, length: last + 1 - start, size } : undefined
}

/** `undefined` unless the reply is a plain range: one of a content encoding counts other bytes than the file's. */
export function partOf(reply: Reply): Part | undefined {
  const range = rangeOf(reply)
  if (reply.status !== 206 || !range || encodingsOf(reply.header).length > 0) return undefined
  return { ...range, version: versionOf(reply, range.size) }
}

/**
 * A strong ETag vouches for the bytes, on any mirror. Without one, all else that is known counts, except the
 * query that a redirect led to, which a signing server changes each time.
 */
function versionOf({ header, url }: Reply, size: number): string {
  const etag = header('etag')
  const isStrong = etag && !etag.startsWith('W/')
  return JSON.stringify([size, etag, isStrong || [header('last-modified'), url.origin, url.pathname]])
}
