/** What a path leads to. */
import fs from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { NdfileError } from '@ndfile/core'
import { crc32 } from '../../base/checksums'
import { attempt } from './errors'

export function remoteUrl(location: string | URL): URL | undefined {
  return /^https?:\/\//i.test(String(location)) && URL.canParse(String(location))
    ? new URL(location)
    : undefined
}

export function localPath(location: string | URL): string {
  if (remoteUrl(location))
    throw new NdfileError('usage', 'a URL can only be read. Write to a file, and upload that.')
  return location instanceof URL ? attempt('open', () => fileURLToPath(location)) : location
}

/** One spelling for the ways to write a path. It does not look at the disk. */
export function absolutePath(location: string | URL): string {
  return resolve(String(location))
}

/** As in Linux. */
const MOST_LINKS = 40

/** A path, then each that its links lead to, even if the last is not there yet. */
function* hopsFrom(start: string): Generator<string> {
  for (let path = start, hops = 0; hops <= MOST_LINKS; hops++) {
    yield path
    if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return
    path = resolve(fs.realpathSync.native(dirname(path)), fs.readlinkSync(path))
  }
  throw new NdfileError('io', 'its symbolic links lead in a circle. Check the path.')
}

/** Follows links, so that a link survives and its file changes. */
export function realPath(target: string | URL): string {
  return attempt('write', () => [...hopsFrom(localPath(target))].reduce((_, last) => last))
}

/** The same for every way to a file through links and `..`, and whatever the working folder becomes. */
export function canonicalPath(target: string | URL): string {
  const path = realPath(target)
  return join(
    attempt('write', () => fs.realpathSync.native(dirname(path))),
    basename(path),
  )
}

const JOURNAL_SUFFIX = '.ndfile-journal'
const LONGEST_NAME = 255

export function journalPath(path: string): string {
  const name = basename(path)
  if (Buffer.byteLength(name) + JOURNAL_SUFFIX.length <= LONGEST_NAME) return path + JOURNAL_SUFFIX
  return `${path.slice(0, -24)}${crc32(Buffer.from(name), 0).toString(16)}${JOURNAL_SUFFIX}`
}

export function hasJournal(path: string): boolean {
  return fs.existsSync(journalPath(path))
}

const DESCRIPTOR_FOLDER = new RegExp(`^/(dev|proc/${process.pid}(/task/\\d+)?)/fd$`)

/** The descriptor of this process that a name such as /dev/stdout stands for. */
export function descriptorNamed(target: string | URL): number | undefined {
  for (const path of hopsFrom(localPath(target))) {
    if (/^\d+$/.test(basename(path)) && DESCRIPTOR_FOLDER.test(fs.realpathSync.native(dirname(path))))
      return Number(basename(path))
  }
  return undefined
}

/** Files that were moved together leave stale absolute names, so the bare name is tried as well. */
export function placesBeside(location: string | URL, name: string): string[] {
  const folder = dirname(localPath(location))
  return [resolve(folder, name), resolve(folder, basename(name))]
}
