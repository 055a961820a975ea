/** Carries the place of a variable's bytes through an operation that wraps its `read`. */

import type { Read, ReadInto } from './nodes'
import type { Decoding, Place } from './placed'
import type { Region } from './region'

/** For a `read` that gives the very bytes of `source`. */
export function placedLike(source: Read, read: Read): Read {
  return Object.assign(read, { place: source.place, parts: source.parts })
}

/** The same read, with `around` about each call, be it for bytes of its own or into the caller's buffer. */
export function surrounded(
  source: Read,
  around: <T>(read: () => Promise<T>, region: Region) => Promise<T>,
): Read {
  const { into: inner } = source
  const into: ReadInto | undefined =
    inner && ((target, region, use) => around(() => inner(target, region, use), region))
  return placedLike(
    source,
    Object.assign((region: Region) => around(() => source(region), region), { into }),
  )
}

/** Reads, and places, the region of `source` that `map` gives. */
export function viewing(source: Read, map: (region: Region) => Region): Read {
  const { place } = source
  return Object.assign((region: Region) => source(map(region)), {
    place: place && ((region: Region) => place(map(region))),
  })
}

/** For a `read` that gives the values of `source` by a decoding, if there is one. */
export function decodedFrom({ place }: Read, read: Read, decoding: Decoding | undefined): Read {
  if (!place || !decoding) return read
  const decoded: Place = async (region) => {
    const placed = await place(region)
    if (typeof placed !== 'object') return placed
    return placed.decoding ? undefined : { ...placed, decoding }
  }
  return Object.assign(read, { place: decoded })
}
