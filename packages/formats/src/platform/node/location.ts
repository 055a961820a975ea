/** Finds what lies around this code, wherever a bundler has put it. */
import Module from 'node:module'
import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'

/** The URLs that this module may have. CommonJS has no `import.meta`, and webpack fixes it to the source's. */
export function ownUrls(): string[] {
  const isCommonJs = typeof __filename === 'string' && isAbsolute(__filename)
  return [import.meta.url, isCommonJs && pathToFileURL(__filename).href].filter(
    (url) => typeof url === 'string',
  )
}

/** A `require` that bundlers do not follow. webpack would, if it saw `createRequire` imported by name. */
export function requireAtRunTime<Exports>(name: string): Exports | undefined {
  for (const url of ownUrls()) {
    try {
      return Module.createRequire(url)(name)
    } catch {
      // It may be installed at the next place.
    }
  }
  return undefined
}
