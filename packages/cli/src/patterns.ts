/** Expands the patterns that a shell has not: quoted ones, and all of them on Windows. */
import { existsSync } from 'node:fs'
import { NdfileError } from '@ndfile/core'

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
  const matches = await glob(rest.replace(/(?<!\\)[()|]|^!/g, '\\$&'), {
    cwd: folder || '.',
    expandDirectories: false,
    caseSensitiveMatch: !IS_WINDOWS,
  })
  if (matches.length === 0)
    throw new NdfileError('not-found', `${pattern}: there is no such file, and none matches it as a pattern.`)
  return matches.sort().map((match) => (folder + match === '-' ? './-' : folder + match))
}

/** The longest start of a pattern that is a folder as it stands, and the rest. */
function splitAtFolder(pattern: string): [folder: string, rest: string] {
  const starts = [...pattern.matchAll(/\//g)].map(({ index }) => pattern.slice(0, index + 1))
  const folder = starts.findLast((start) => existsSync(start)) ?? ''
  return [folder, pattern.slice(folder.length)]
}
