/** A Zarr store is a folder, but stands where a file does among inputs and outputs. */
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { NODE_DOCUMENTS, storedFile } from '@ndfile/formats'

export function isStore(path: string): boolean {
  return NODE_DOCUMENTS.some((name) => existsSync(join(path, name)))
}

/** The same for every name of one file or store; `undefined` where there is neither. */
export function identityOf(path: string): string | undefined {
  const file = storedFile(path)
  if (file || !isStore(path)) return file?.id
  const { dev, ino } = statSync(path, { bigint: true })
  return `${dev}:${ino}`
}
