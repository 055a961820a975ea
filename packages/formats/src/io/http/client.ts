/** Asks for one remote file: follows its redirects, keeps its headers to its origin, and gives up on silence. */

import { messageOf, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import type { Scope } from '../../base/scope'
import type { HeaderValues, Reply } from '../../platform/transport'
import { withoutSecrets } from '../label'
import type { RemoteOptions } from '../options'
import { checkedHeaders } from './headers'
import { Refusal } from './refusal'
import { PassingFailure, Silence, waitAskedBy } from './retry'

const DEFAULT_TIMEOUT_MS = 30_000
/** Beyond this, a timer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1
const MOST_REDIRECTS = 20
const REDIRECTS = [301, 302, 303, 307, 308]
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504]

/** Gives a reply of 200 or 206, or 416 to a range, whose `body` is decoded. */
export type Get = (range?: [start: number, end: number]) => Promise<Reply>

export function clientFor(url: URL, options: RemoteOptions, scope: Scope): Get {
  if (url.username || url.password)
    throw new NdfileError(
      'usage',
      'a URL cannot carry a name and password. Send them in an Authorization header, or use a signed URL.',
    )
  const secrets = checkedHeaders(options.headers)
  const timeout = options.timeout ?? DEFAULT_TIMEOUT_MS
  if (typeof timeout !== 'number' || !(timeout >= 0))
    throw new NdfileError('usage', 'the timeout must be a number of 0 or more.')

  return async (range) => {
    const open: HeaderValues = range ? { range: `bytes=${range[0]}-${range[1] - 1}` } : {}
    let place = url
    // Once another origin has a say in the address, even a way back is not trusted.
    let isHome = true
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const reply = await send(place, isHome ? { ...secrets, ...open } : open, timeout || Infinity, scope)
      if ([200, 206].includes(reply.status) || (range && reply.status === 416)) return reply
      reply.discard()
      const location = REDIRECTS.includes(reply.status) ? reply.header('location') : undefined
      if (location === undefined) throw failureOf(reply, !isHome && Object.keys(secrets).length > 0)
      place = redirectTarget(location, reply.url)
      isHome &&= place.origin === url.origin
    }
    throw new NdfileError(
      'io',
      'the server redirects without end. Check the address, and whether it needs a login.',
    )
  }
}

function redirectTarget(location: string, base: URL): URL {
  // A header comes as one character for each byte, and servers put UTF-8 in this one.
  const escaped = location.replace(
    /[\x80-\xff]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`,
  )
  const target = URL.canParse(escaped, base.href) ? new URL(escaped, base) : undefined
  if (target && /^https?:$/.test(target.protocol) && !target.username && !target.password) return target
  throw new NdfileError(
    'io',
    'the server redirects to what is not a plain http: or https: URL. Download the file instead.',
  )
}

function failureOf(reply: Reply, headersWithheld: boolean): Error {
  const { status, statusText, url } = reply
  const answer = `the server answered ${status} ${statusText}`.trim()
  if (PASSING_STATUSES.includes(status)) return new PassingFailure(answer, { waitMs: waitAskedBy(reply) })
  if (status < 400)
    return new NdfileError(
      'io',
      `${answer}, which is not the file. Check the address, or try again once the file is ready.`,
    )
  const remedy = headersWithheld
    ? `It was reached by a redirect to ${url.origin}, and headers are not sent on to another origin.`
    : 'Check the address, and whether it needs credentials in a header.'
  const code = [404, 410].includes(status) ? 'not-found' : 'io'
  return new NdfileError(code, `${answer}. ${remedy}`, { cause: new Refusal(status) })
}

/** The runtime's own error is not kept, since it may hold the address, the headers or the reply. */
function asPassing(error: unknown): Error {
  if (error instanceof NdfileError || error instanceof PassingFailure) return error
  const inner = error instanceof Error && error.cause ? error.cause : error
  const code = inner instanceof Error && 'code' in inner ? inner.code : undefined
  const reason = (messageOf(inner) || String(code)).trim().replace(/\w+:\/\/\S+/g, withoutSecrets)
  return new PassingFailure(reason, { cause: Object.assign(new Error(reason), { code }) })
}

/** The clock runs only while the server is waited for, and starts again with each piece. */
async function send(url: URL, headers: HeaderValues, timeout: number, scope: Scope): Promise<Reply> {
  const transport = await platform.loadTransport()
  const silence = new AbortController()
  const signal = scope.signal ? AbortSignal.any([scope.signal, silence.signal]) : silence.signal

  async function heard<T>(pending: Promise<T>): Promise<T> {
    const timer = setTimeout(
      () => silence.abort(new Silence(`timed out, as the server sent nothing for ${timeout / 1000} s`)),
      Math.min(timeout, LONGEST_TIMER_MS),
    )
    try {
      return await pending
    } finally {
      clearTimeout(timer)
      // However the transport took it: a body with no stated length just ends when it is stopped.
      signal.throwIfAborted()
    }
  }

  const reply = await heard(transport(url, headers, signal)).catch((error: unknown) => {
    throw asPassing(error)
  })

  async function* arriving(): AsyncGenerator<Uint8Array> {
    const pieces = reply.body[Symbol.asyncIterator]()
    for (let next = await heard(pieces.next()); !next.done; next = await heard(pieces.next()))
      yield next.value
  }

  async function* body(): AsyncGenerator<Uint8Array> {
    try {
      yield* reply.decode?.(arriving()) ?? arriving()
    } catch (error) {
      const failure = asPassing(error)
      if (failure === error) throw error
      throw new PassingFailure(`the response was cut short or damaged (${failure.message})`, {
        cause: failure.cause,
      })
    } finally {
      reply.discard()
    }
  }
  return { ...reply, body: body(), decode: undefined }
}
