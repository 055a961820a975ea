import { cpSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { ROOT, scratchFolder } from '../support/files'
import { expectCommandAndTypes, install, run } from './user'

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

test('the package installs from a git URL and works', () => {
  const project = scratchFolder()()
  install(project, `git+${pathToFileURL(freshClone())}`)
  expectCommandAndTypes(project)
})

test("the README's first command works on a fresh clone", () => {
  const clone = freshClone()
  const [command] = /^npx -y pnpm@10 ndfile convert .*$/m.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))
  run(clone, 'sh', '-c', command)
  expect(run(clone, 'node', 'dist/cli.js', 'info', command.split(' ')[6])).toContain('float')
})
