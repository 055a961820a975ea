/** One GET, as a runtime makes it. Time-outs, retries and the meaning of a reply are decided above this. */

export type HeaderValues = Readonly<Record<string, string>>

export interface Reply {
  readonly status: number
  readonly statusText: string
  /** Where it came from, after any redirects. */
  readonly url: URL
  header(name: string): string | undefined
  /** Whether a body that is cut short is sure to fail, instead of just ending. */
  readonly showsCuts: boolean
  readonly body: AsyncIterable<Uint8Array>
  /** Undoes the content encoding of `body`, where the runtime has not. */
  decode?(pieces: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>
  /** Lets go of what has not been read. */
  discard(): void
}

/** May follow a redirect only if none of `headers` but `range` can reach another origin by it. */
export type Transport = (url: URL, headers: HeaderValues, signal: AbortSignal) => Promise<Reply>

/** In the order in which they were applied. */
export function encodingsOf(header: Reply['header']): string[] {
  const names = (header('content-encoding') ?? '').toLowerCase().split(',')
  return names.map((name) => name.trim()).filter((name) => name !== '' && name !== 'identity')
}
