/** Calls into the operating system through koffi, which is optional: all that uses it has another way. */
import type Koffi from 'koffi'
import { environmentVariable, isAllowed } from './deno'
import { requireAtRunTime } from './location'

let loaded: { koffi: typeof Koffi | undefined } | undefined

export function loadKoffi(): typeof Koffi | undefined {
  if (environmentVariable('NDFILE_NO_NATIVE')) return undefined
  loaded ??= { koffi: isAllowed({ name: 'ffi' }) ? requireAtRunTime<typeof Koffi>('koffi') : undefined }
  return loaded.koffi
}
