/** A Zarr store is a folder, but stands where a file does among inputs and outputs. */
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { NODE_DOCUMENTS } from '@ndfile/formats/listing'

export function isStore(path: string): boolean {
  return NODE_DOCUMENTS.some((name) => existsSync(join(path, name)))
}
