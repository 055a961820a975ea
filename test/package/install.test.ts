import { spawnSync } from 'node:child_process'
import { copyFileSync, cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { fixture, ROOT, readJson, scratchFolder } from '../support/files'
import { tool } from '../support/reference'

// The settings that pnpm hands to its scripts would change how npm behaves.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|pnpm_|VITEST|NODE_PATH)/i.test(name),
  ),
)
const run = (cwd, command, ...args) => tool(command, args, command, { cwd, env })

/** The working tree as a repository of its own, with nothing installed or built. */
function freshClone() {
  const clone = scratchFolder()()
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(clone, file))
  run(clone, 'git', 'init', '--quiet')
  run(clone, 'git', 'add', '.')
  run(
    clone,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Copy',
  )
  return clone
}

/** Installs as a user would, where our own overrides do not apply. */
function install(project, ...packages) {
  const args = ['install', '--no-audit', '--no-fund', '--loglevel=warn', ...packages]
  const { status, stderr } = spawnSync('npm', args, { cwd: project, env, encoding: 'utf8' })
  expect(status, stderr).toBe(0)
  expect(stderr).not.toMatch(/ERESOLVE|\bpeer\b/i)
  const installed = Object.keys(readJson(join(project, 'package-lock.json')).packages)
  expect(installed.filter((path) => path.endsWith('node_modules/h5wasm'))).toHaveLength(1)
}

function installAndUse(source) {
  const project = scratchFolder()()
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  install(project, source, 'typescript@5.9', '@types/node@20')
  expect(run(project, 'npx', '--no', 'ndfile', 'info', fixture('npy/cube.npy'))).toContain('4 × 5 × 6')
  copyFileSync(new URL('consumer.ts', import.meta.url), join(project, 'consumer.ts'))
  run(
    project,
    'npx',
    '--no',
    '--',
    'tsc',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'consumer.ts',
  )
  expect(run(project, 'node', 'consumer.js')).toBe('works\n')
}

test('the packed package passes publint, installs and works', () => {
  const at = scratchFolder()
  const tarball = at(
    run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', at()).trim().split('\n').at(-1),
  )
  run(ROOT, 'npx', '--no', '--', 'publint', '--strict', tarball)
  installAndUse(tarball)
})

test('the package installs from a git URL and works', () => {
  installAndUse(`git+${pathToFileURL(freshClone())}`)
})

test("the README's first command works on a fresh clone", () => {
  const clone = freshClone()
  const [command] = /^npx -y pnpm@10 ndfile convert .*$/m.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))
  run(clone, 'sh', '-c', command)
  expect(run(clone, 'node', 'dist/cli.js', 'info', command.split(' ')[6])).toContain('float')
})
