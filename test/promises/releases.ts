import { readdirSync } from 'node:fs'
import { fixture, readJson } from '../support/files'

/** Each release that scripts/record-release.mjs has recorded. */
export const RELEASES = readdirSync(fixture('releases'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name: version }) => ({
    version,
    at: (...path: string[]) => fixture('releases', version, ...path),
    recorded: (name: string) => readJson(fixture('releases', version, `${name}.json`)),
  }))
