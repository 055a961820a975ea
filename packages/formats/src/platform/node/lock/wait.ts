import { setTimeout as sleep } from 'node:timers/promises'
import { NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../../base/scope'

/** Tries until `take` gives something other than the reason to wait. */
export async function waitFor<T>(
  take: () => Promise<T | string> | T | string,
  deadline: number,
  scope: Scope,
): Promise<T> {
  for (; ; await sleep(10 + 40 * Math.random())) {
    scope.checkAborted()
    const result = await take()
    if (typeof result !== 'string') return result
    if (!(Date.now() < deadline))
      throw new NdfileError(
        'io',
        `${result}. Try again later; an append can wait longer with ${option('lockTimeout')}.`,
      )
  }
}
