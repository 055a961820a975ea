/** Calls into the operating system through koffi, which is optional: all that uses it has another way. */
import { createRequire } from 'node:module'
import type Koffi from 'koffi'

let loaded: { koffi: typeof Koffi | undefined } | undefined

export function loadKoffi(): typeof Koffi | undefined {
  if (process.env.NDFILE_NO_NATIVE) return undefined
  try {
    loaded ??= { koffi: createRequire(import.meta.url)('koffi') }
  } catch {
    loaded = { koffi: undefined }
  }
  return loaded.koffi
}
