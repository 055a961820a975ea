/** A remote file, read through HTTP ranges. It takes only GET, and no header that needs a CORS preflight. */
import { messageOf, NdfileError } from '@ndfile/core'
import type { Scope } from '../../model/scope'
import { readingAhead } from '../read-ahead'
import { type ByteSource, checkRange } from '../source'
import { spool } from '../spool'

/** The first request brings the header of most files. */
const FIRST_BYTES = 2 ** 14
/** A failure costs no more than this again. */
const REQUEST_BYTES = 2 ** 24
const RETRY_DELAYS_MS = [100, 400, 1600]
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504]

/** A failure that another try may not meet. */
class PassingFailure extends Error {}

function passing(cause: unknown): never {
  const inner = cause instanceof Error && cause.cause ? ` (${messageOf(cause.cause)})` : ''
  throw new PassingFailure(messageOf(cause) + inner, { cause })
}

async function withRetries<T>(scope: Scope, attempt: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt()
    } catch (error) {
      scope.checkAborted()
      if (!(error instanceof PassingFailure)) throw error
      if (tries > RETRY_DELAYS_MS.length)
        throw new NdfileError(
          'io',
          `cannot fetch it, after ${tries} tries: ${error.message}. Check the address and the connection.`,
          { cause: error.cause },
        )
      await new Promise((wake) => setTimeout(wake, RETRY_DELAYS_MS[tries - 1]))
    }
  }
}

async function get(url: URL, scope: Scope, range?: [start: number, end: number]): Promise<Response> {
  const headers = range && { range: `bytes=${range[0]}-${range[1] - 1}` }
  const response = await fetch(url, { headers, signal: scope.signal }).catch(passing)
  if (response.ok || (range && response.status === 416)) return response
  await discard(response)
  const answer = `the server answered ${response.status} ${response.statusText}`.trim()
  if (PASSING_STATUSES.includes(response.status)) throw new PassingFailure(answer)
  throw new NdfileError(
    [404, 410].includes(response.status) ? 'not-found' : 'io',
    `${answer}. Check the address, and that it is public.`,
  )
}

async function discard(response: Response): Promise<void> {
  await response.body?.cancel().catch(() => {})
}

async function* bodyOf(response: Response): AsyncGenerator<Uint8Array> {
  const reader = response.body?.getReader()
  if (!reader) return
  try {
    for (let next = await reader.read().catch(passing); !next.done; next = await reader.read().catch(passing))
      yield next.value
  } finally {
    await reader.cancel().catch(() => {})
  }
}

interface Part {
  readonly start: number
  readonly length: number
  readonly size: number
  /** Differs once the file has changed. */
  readonly version: string
}

/** `undefined` unless the response is a plain range: one of a content encoding counts other bytes than the file's. */
function partOf({ status, headers }: Response): Part | undefined {
  const [start, last, size] =
    /^bytes (\d+)-(\d+)\/(\d+)$/
      .exec(headers.get('content-range') ?? '')
      ?.slice(1)
      .map(Number) ?? []
  if (
    status !== 206 ||
    !(start <= last && last < size) ||
    (headers.get('content-encoding') ?? 'identity') !== 'identity'
  )
    return undefined
  return {
    start,
    length: last + 1 - start,
    size,
    version: `${size} ${headers.get('etag') ?? headers.get('last-modified')}`,
  }
}

async function receive(response: Response, into: Uint8Array): Promise<void> {
  let done = 0
  for await (const piece of bodyOf(response)) {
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

export async function openUrl(url: URL, scope: Scope): Promise<ByteSource> {
  if (url.username || url.password)
    throw new NdfileError(
      'usage',
      'a URL cannot carry a name and password. Use a signed URL, or download the file.',
    )
  return withRetries(scope, async () => {
    const response = await get(url, scope, [0, FIRST_BYTES])
    const part = partOf(response)
    if (part?.start === 0 && part.length <= FIRST_BYTES) {
      const head = new Uint8Array(part.length)
      await receive(response, head)
      return readingAhead(rangeSource(url, part, scope), head)
    }
    // Some servers answer 200 to a range, and still send only the range.
    const isWhole = response.status === 200 && !response.headers.has('content-range')
    if (!isWhole) await discard(response)
    const whole = await spool(bodyOf(isWhole ? response : await get(url, scope)), scope)
    if (whole.size > REQUEST_BYTES)
      scope.warn('the server does not give ranges of this file, so all of it was downloaded')
    return whole
  })
}

function rangeSource(url: URL, { size, version }: Part, scope: Scope): ByteSource {
  /** Gives the count of bytes, since a server may send less than was asked for. */
  async function request(offset: number, into: Uint8Array): Promise<number> {
    const response = await get(url, scope, [offset, offset + into.length])
    const part = partOf(response)
    if (part?.version !== version || part.start !== offset || part.length > into.length) {
      await discard(response)
      const changed = part ? part.version !== version : response.status === 416
      throw new NdfileError(
        'io',
        changed
          ? 'the file changed on the server while it was being read. Open it again.'
          : 'the server stopped giving the ranges asked for. Download the file instead.',
      )
    }
    await receive(response, into.subarray(0, part.length))
    return part.length
  }
  return {
    size,
    async read(offset, into) {
      checkRange({ size }, offset, into.length)
      for (let done = 0; done < into.length; )
        done += await withRetries(scope, () =>
          request(offset + done, into.subarray(done, done + REQUEST_BYTES)),
        )
    },
  }
}
