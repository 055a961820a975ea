/** Expands the patterns that a shell has not: quoted ones, and all of them on Windows. */

import { existsSync } from 'node:fs'
import { NdfileError } from '@ndfile/core'
import { isStore } from './stores'

const WILDCARD = /[*?]|\[.+\]|\{.*,.*\}/
const URL_START = /^[a-z][\w+.-]+:\/\//i
const IS_WINDOWS = process.platform === 'win32'

/** The files that the names stand for. Those of one pattern are sorted, and there must be at least one. */
export async function expandPatterns(names: readonly string[]): Promise<string[]> {
  const files: string[][] = []
  for (const name of names) {
    const isPattern = WILDCARD.test(name) && !URL_START.test(name) && !existsSync(name)
    files.push(isPattern ? await matchesOf(name) : [name])
  }
  return files.flat()
}

async function matchesOf(pattern: string): Promise<string[]> {
  const { glob } = await import('tinyglobby')
  const [folder, rest] = splitAtFolder(IS_WINDOWS ? pattern.replaceAll('\\', '/') : pattern)
  // These are common in names, and would be read as groups and negations.
  const found = await glob(rest.replace(/(?<!\\)[()|]|^!/g, '\\$&'), {
    cwd: folder || '.',
    expandDirectories: false,
    onlyFiles: false,
    caseSensitiveMatch: !IS_WINDOWS,
  })
  const matches = filesAndStores(found, folder)
  if (matches.length === 0)
    throw new NdfileError('not-found', `${pattern}: there is no such file, and none matches it as a pattern.`)
  return matches.sort().map((match) => (folder + match === '-' ? './-' : folder + match))
}

/** Folders end in a slash. What lies in a matched store is part of it, and no further input. */
function filesAndStores(matches: readonly string[], folder: string): string[] {
  const stores = new Set(matches.filter((match) => match.endsWith('/') && isStore(folder + match)))
  return matches
    .filter((match) => !match.endsWith('/') || stores.has(match))
    .map((match) => match.replace(/\/$/, ''))
    .filter((match) => !foldersOf(match).some((above) => stores.has(above)))
}

function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1))
}

/** The longest start of a pattern that is a folder as it stands, and the rest. */
function splitAtFolder(pattern: string): [folder: string, rest: string] {
  const folder = foldersOf(pattern).findLast((start) => existsSync(start)) ?? ''
  return [folder, pattern.slice(folder.length)]
}
