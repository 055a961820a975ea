/** A remote file, read through HTTP ranges, or downloaded where the server gives none. */

import { NdfileError } from '@ndfile/core'
import { Scope } from '../../base/scope'
import { addressed, type ByteSource, checkRange, collect } from '../../base/source'
import { encodingsOf, type Reply } from '../../platform/transport'
import { withoutSecrets } from '../label'
import type { RemoteOptions } from '../options'
import { readingAhead } from '../read-ahead'
import { spool } from '../spool'
import { clientFor, type Get } from './client'
import { type Part, partOf, rangeOf } from './part'
import { PassingFailure, withRetries } from './retry'

/** The first request brings the header of most files. */
const FIRST_BYTES = 2 ** 14
/** A failure costs no more than this again. */
const REQUEST_BYTES = 2 ** 24

export function openUrl(url: URL, options: RemoteOptions, scope: Scope): Promise<ByteSource> {
  const get = clientFor(url, options, scope)
  // Each try starts from nothing, so it cannot join two versions.
  return withRetries(scope, async () => {
    const reply = await get([0, FIRST_BYTES])
    const part = partOf(reply)
    if (part?.start === 0 && part.length <= FIRST_BYTES) {
      const head = new Uint8Array(part.length)
      await receive(reply, head)
      const source = { ...readingAhead(rangeSource(get, part, scope), head), version: part.version }
      // A query may be a key, and without it the URL may be that of another file.
      return addressed(source, () => (url.search === '' ? withoutSecrets(url.href) : undefined))
    }
    // Some servers answer 200 to a range, and still send only the range, with or without saying so.
    if (holdsAll(reply) && reply.header('content-length') !== String(FIRST_BYTES))
      return download(reply, scope)
    reply.discard()
    return download(await get(), scope)
  })
}

/** For a file that is wanted whole: one request, whatever the server makes of ranges. */
export function fetchWhole(url: URL, options: RemoteOptions, scope: Scope): Promise<Uint8Array> {
  const get = clientFor(url, options, scope)
  return withRetries(scope, async () => {
    const reply = await get()
    checkHoldsAll(reply)
    return collect(reply.body)
  })
}

function holdsAll(reply: Reply): boolean {
  if (reply.header('content-range') === undefined) return reply.status === 200
  const range = rangeOf(reply)
  return range !== undefined && range.length === range.size
}

function checkHoldsAll(reply: Reply): void {
  if (holdsAll(reply)) return
  reply.discard()
  throw new NdfileError(
    'io',
    'the server sends a part when asked for the whole file. Download it another way.',
  )
}

async function download(reply: Reply, scope: Scope): Promise<ByteSource> {
  checkHoldsAll(reply)
  const size = encodingsOf(reply.header).length === 0 ? rangeOf(reply)?.size : undefined
  // In a scope of its own, so that a failed try gives back its scratch file.
  const whole = await Scope.open({ signal: scope.signal }, async (attempt) => {
    const source = await spool(reply.body, scope.own(attempt))
    if (source.size !== (size ?? source.size)) throw new PassingFailure('the response was cut short')
    return source
  })
  if (!reply.showsCuts && size === undefined)
    scope.warn(
      `the response does not show where the file ends, so it may be cut short; ${whole.size} bytes came`,
    )
  if (whole.size > REQUEST_BYTES)
    scope.warn('the server does not give ranges of this file, so all of it was downloaded')
  // A file that is made on request has a new date each time.
  return Object.assign(whole, { version: `${whole.size} ${reply.header('etag')}` })
}

async function receive({ body }: Reply, into: Uint8Array): Promise<void> {
  let done = 0
  for await (const piece of body) {
    if (done + piece.length > into.length)
      throw new NdfileError(
        'io',
        'the server sent more than the range that it declared. Download the file instead.',
      )
    into.set(piece, done)
    done += piece.length
  }
  if (done < into.length) throw new PassingFailure('the response was cut short')
}

function rangeSource(get: Get, first: Part, scope: Scope): ByteSource {
  /** Gives the count of bytes, since a server may send less than was asked for. */
  async function request(offset: number, into: Uint8Array): Promise<number> {
    const reply = await get([offset, offset + into.length])
    const part = partOf(reply)
    const changed = part ? part.version !== first.version : reply.status === 416
    if (changed || part?.start !== offset || part.length > into.length) {
      reply.discard()
      throw new NdfileError(
        'io',
        changed
          ? 'the file changed on the server while it was being read. Open it again.'
          : 'the server stopped giving the ranges asked for. Download the file instead.',
      )
    }
    await receive(reply, into.subarray(0, part.length))
    return part.length
  }
  return {
    size: first.size,
    async read(offset, into) {
      checkRange(first, offset, into.length)
      for (let done = 0; done < into.length; )
        done += await withRetries(scope, () =>
          request(offset + done, into.subarray(done, done + REQUEST_BYTES)),
        )
    },
  }
}
