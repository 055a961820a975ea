import { NdfileError } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { Reply } from '../../platform/transport'

const DELAYS_MS = [100, 400, 1600]
/** A server that asks for more is not waited for. */
const LONGEST_WAIT_MS = 60_000
/** A longer wait would look like a hang. */
const QUIET_WAIT_MS = 5000

/** A failure that another try may not meet. */
export class PassingFailure extends Error {
  /** How long the server asks to be left alone. */
  readonly waitMs: number

  constructor(message: string, { waitMs = 0, ...options }: ErrorOptions & { waitMs?: number } = {}) {
    super(message, options)
    this.waitMs = waitMs
  }
}

/** A time-out. Each costs the whole of it, so the second is final. */
export class Silence extends PassingFailure {}

/** `Retry-After` is seconds, or a date by the server's clock. */
export function waitAskedBy({ header }: Reply): number {
  const asked = header('retry-after') ?? ''
  if (/^\d+(\.\d+)?$/.test(asked)) return 1000 * Number(asked)
  // The oldest form of date names no zone.
  const timeOf = (date: string): number => Date.parse(date.replace(/(?<=:\d\d \d{4})$/, ' GMT'))
  return timeOf(asked) - (timeOf(header('date') ?? '') || Date.now()) || 0
}

function pause(ms: number, { signal }: Scope): Promise<void> {
  return new Promise((resume) => {
    const wake = (): void => {
      clearTimeout(timer)
      signal?.removeEventListener('abort', wake)
      resume()
    }
    const timer = setTimeout(wake, ms)
    signal?.addEventListener('abort', wake)
  })
}

export async function withRetries<T>(scope: Scope, attempt: () => Promise<T>): Promise<T> {
  for (let tries = 1, silences = 0; ; tries++) {
    scope.checkAborted()
    try {
      return await attempt()
    } catch (error) {
      scope.checkAborted()
      if (!(error instanceof PassingFailure)) throw error
      const { message, waitMs, cause } = error
      const wait = `${Math.ceil(waitMs / 1000)} s`
      if (waitMs > LONGEST_WAIT_MS)
        throw new NdfileError('io', `${message}, and asks for a wait of ${wait}. Try again after that.`)
      const isSilence = error instanceof Silence
      if (tries > DELAYS_MS.length || (isSilence && ++silences > 1)) {
        const remedy = isSilence
          ? 'Check the connection, or raise the timeout'
          : 'Check the address and the connection'
        throw new NdfileError('io', `cannot fetch it, after ${tries} tries: ${message}. ${remedy}.`, {
          cause,
        })
      }
      const waited = pause(Math.max(DELAYS_MS[tries - 1], waitMs), scope)
      if (waitMs > QUIET_WAIT_MS) scope.warn(`${message}; waiting ${wait}, as it asks`)
      await waited
    }
  }
}
