import { platform } from '#platform'
import type { Scope } from '../base/scope'
import type { ByteStore } from '../base/store'
import { commitAfter } from '../base/store'
import type { OutputOptions } from '../platform/platform'

/** The file takes its name only if all of `write` succeeds; otherwise nothing is left of it. */
export async function writeAtomically(
  path: string | URL,
  options: OutputOptions,
  scope: Scope,
  write: (store: ByteStore) => Promise<void>,
): Promise<void> {
  await commitAfter(await platform.createOutput(path, options, scope), write)
}
