import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** The folders of test-data that hold files with their expected contents; each has its generator. */
export const FORMAT_FOLDERS = [
  'npy',
  'npz',
  'hdf5',
  'netcdf',
  'zarr2',
  'zarr3',
  'mat',
  'fortran',
  'raw',
  'fits',
  'text',
]

export const fixture = (...path: string[]) => join(ROOT, 'test-data', ...path)

export const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'))

/** Each file of a folder that has its expected contents beside it. */
export function casesIn(folder: string) {
  const names = readdirSync(folder)
  const cases = names
    .filter((name) => names.includes(`${name}.json`))
    .map((name) => ({ name, path: join(folder, name), ...readJson(join(folder, `${name}.json`)) }))
  if (cases.length === 0) throw new Error(`${folder} has no fixtures`)
  return cases
}

/** A folder that lasts as long as the test; gives the path of a name in it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ndfile-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return (name = '') => join(folder, name)
}

/** Options that collect warnings. */
export function listener() {
  const warnings: string[] = []
  return { warnings, onWarning: (message: string) => void warnings.push(message) }
}

export const quiet = { onWarning() {} }
