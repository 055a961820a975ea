import { once } from 'node:events'
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { fixture, ROOT, readJson, scratchFolder } from '../support/files'
import { start } from '../support/processes'
import { expectCommandAndTypes, install, run } from './user'

const project = mkdtempSync(join(tmpdir(), 'ndfile-test-'))
const at = (name) => join(project, name)
let tarball = ''

beforeAll(() => {
  tarball = at(run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', project).trim().split('\n').at(-1))
  install(project, '--prefer-offline', tarball, 'esbuild@0.28', 'webpack@5', 'jest@30')
})
afterAll(() => rmSync(project, { recursive: true, force: true }))

const ROWS = [
  [1, 2],
  [3, 4],
]
const WITH_KOFFI = {
  saved: Array(3).fill([[1, 2]]),
  appended: [ROWS, ROWS],
  large: true,
  filtered: Array(6).fill(readJson(fixture('hdf5/filters.h5.json')).variables.gzip.values[15][15]),
  mapped: { direct: [5, 6], stored: [5, 6] },
  missing: 'not-found',
}
const WITHOUT_KOFFI = { ...WITH_KOFFI, mapped: { direct: 'unsupported', stored: [5, 6] } }

function workFolder() {
  const folder = scratchFolder()()
  cpSync(fixture('hdf5/filters.h5'), join(folder, 'filters.h5'))
  return folder
}

const foundBy = (...args) => JSON.parse(run(workFolder(), 'node', ...args))

test('passes publint', () => {
  expect(run(ROOT, 'npx', '--no', '--', 'publint', '--strict', tarball)).not.toMatch(/errors|warnings/i)
})

test('has its command and its types', () => expectCommandAndTypes(project))

test('has the Dask driver as a command', () => {
  expect(run(project, 'npx', '--no', '--', 'ndfile-dask', '--help')).toContain('--scheduler')
})

test('draws a PNG, and serves its viewer', async () => {
  const cli = at('node_modules/ndfile/dist/cli.js')
  run(project, 'node', cli, 'plot', fixture('examples/temperatures.npy'), '--out', 'x.png')
  expect(readFileSync(at('x.png'), 'latin1')).toMatch(/^.PNG/)
  const [address] = await once(start('node', [cli, 'view', '--no-open']).child.stdout, 'data')
  for (const name of ['', 'page.js', 'page.css', 'worker.js', 'worker-hdf5.js'])
    expect((await fetch(String(address).trim() + name)).status, name).toBe(200)
  expect(existsSync(at('node_modules/react'))).toBe(false)
})

describe('require', () => {
  test('works', () => expect(foundBy(at('requires.cjs'))).toEqual(WITH_KOFFI))

  test('gives the same classes as import', () => {
    const program =
      "import('ndfile').then(({ NDArray }) => console.log(NDArray === require('ndfile').NDArray))"
    expect(run(project, 'node', '--input-type=commonjs', '--eval', program)).toBe('true\n')
  })

  test('works where it cannot load ES modules', () => {
    expect(foundBy('--no-experimental-require-module', at('requires.cjs'))).toEqual(WITH_KOFFI)
  })
})

test('works under Jest, with no configuration', () => {
  cpSync(fixture('hdf5/filters.h5'), at('filters.h5'))
  run(project, 'node_modules/.bin/jest', '--no-cache')
  expect(readJson(at('found.json'))).toEqual(WITH_KOFFI)
})

const esbuild = (entry, format) => (output) =>
  `require('esbuild').build({ entryPoints: ['${entry}'], bundle: true, platform: 'node', format: '${format}', outfile: ${output} })
    .then(({ warnings }) => console.log(JSON.stringify(warnings)))`

// Minifying would take most of the time.
const webpack = (entry) => (output) =>
  `const { basename, dirname } = require('node:path')
  const output = { path: dirname(${output}), filename: basename(${output}) }
  require('webpack')({ entry: './${entry}', target: 'node', mode: 'production', optimization: { minimize: false }, output }, (error, stats) =>
    console.log(JSON.stringify(error ? [error.message] : [...stats.toJson().errors, ...stats.toJson().warnings])))`

test.each([
  ['esbuild, as an ES module', 'main.mjs', esbuild('imports.mjs', 'esm')],
  ['esbuild, as CommonJS', 'main.cjs', esbuild('requires.cjs', 'cjs')],
  ['webpack', 'main.js', webpack('imports.mjs')],
])('works in a bundle by %s, alone and beside koffi', (_, name, script) => {
  const deployed = scratchFolder()
  writeFileSync(at('bundle.cjs'), script(JSON.stringify(deployed(name))))
  expect(JSON.parse(run(project, 'node', 'bundle.cjs'))).toEqual([])
  // webpack writes the path of the sources into a bundle, and another machine would have nothing there.
  renameSync(at('node_modules'), at('hidden'))
  try {
    expect(foundBy(deployed(name))).toEqual(WITHOUT_KOFFI)
    for (const part of ['koffi', '@koromix'])
      cpSync(at(`hidden/${part}`), deployed(`node_modules/${part}`), { recursive: true })
    expect(foundBy(deployed(name))).toEqual(WITH_KOFFI)
  } finally {
    renameSync(at('hidden'), at('node_modules'))
  }
})
