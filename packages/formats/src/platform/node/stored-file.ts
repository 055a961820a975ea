import fs from 'node:fs'
import type { StoredFile } from '../platform'
import { descriptorNamed } from './paths'

export function storedFile(path: string | URL): StoredFile | undefined {
  try {
    // These stand for a stream, even where the shell has led it to a file.
    if (path === '-' || descriptorNamed(path) !== undefined) return undefined
    const stats = fs.statSync(path, { bigint: true })
    return stats.isFile()
      ? { id: `${stats.dev}:${stats.ino}`, size: Number(stats.size), modified: Number(stats.mtimeMs) }
      : undefined
  } catch {
    // Whoever opens the path will say what is wrong with it.
    return undefined
  }
}
