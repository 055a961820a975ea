/** Names files in messages. The query of a URL, and its name and password, may be keys, and are never shown. */
import { platform } from '#platform'
import type { Input } from './options'

/** One letter would be a drive. */
const SCHEME = /^\s*(?!file:)[a-z][a-z\d+.-]+:\/\//i

/** A path as it is; of a URL, even one that cannot be fetched, only the server and the path. */
export function withoutSecrets(location: string): string {
  const scheme = SCHEME.exec(location)?.[0]
  if (scheme === undefined) return location
  if (URL.canParse(location)) {
    const { protocol, host, pathname } = new URL(location)
    return `${protocol}//${host}${pathname}`
  }
  // In a malformed URL there is no telling where a password ends.
  return location.includes('@') ? `${scheme}…` : location.replace(/[?#].*/s, '')
}

/** Ends in the extension, which a query would hide. */
export function labelOf(input: Input): string {
  if (typeof input === 'string' || input instanceof URL)
    return input === '-' ? 'standard input' : withoutSecrets(String(platform.remoteUrl(input) ?? input))
  return input instanceof Blob && 'name' in input ? String(input.name) : 'data in memory'
}

export function outputLabelOf(output: string | URL): string {
  return output === '-' ? 'standard output' : labelOf(output)
}
