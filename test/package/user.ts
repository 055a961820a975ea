import { spawnSync } from 'node:child_process'
import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { fixture, ROOT, readJson } from '../support/files'
import { tool } from '../support/reference'

// The settings that pnpm hands to its scripts would change how npm behaves.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|pnpm_|VITEST|NODE_PATH)/i.test(name),
  ),
)
export const run = (cwd, command, ...args) => tool(command, args, command, { cwd, env })

/** Installs as a user would, where our own overrides do not apply. */
export function install(project, ...packages) {
  cpSync(join(ROOT, 'test/package/project'), project, { recursive: true })
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  const args = [
    'install',
    '--no-audit',
    '--no-fund',
    '--loglevel=warn',
    'typescript@5.9',
    '@types/node@20',
    ...packages,
  ]
  const { status, stderr } = spawnSync('npm', args, { cwd: project, env, encoding: 'utf8' })
  expect(status, stderr).toBe(0)
  expect(stderr).not.toMatch(/ERESOLVE|\bpeer\b/i)
  const installed = Object.keys(readJson(join(project, 'package-lock.json')).packages)
  expect(installed.filter((path) => path.endsWith('node_modules/h5wasm'))).toHaveLength(1)
}

export function expectCommandAndTypes(project) {
  expect(run(project, 'npx', '--no', 'ndfile', 'info', fixture('npy/cube.npy'))).toContain('4 × 5 × 6')
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node']
  run(project, 'node_modules/.bin/tsc', ...flags, 'consumer.ts', 'typed.cts')
  expect(run(project, 'node', 'consumer.js')).toBe('works\n')
}
