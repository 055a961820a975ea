import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { convert } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { ROOT, scratchFolder } from '../../../test/support/files'

test('the library names an option where the command line names a flag', async () => {
  const at = scratchFolder()
  for (const name of ['in.csv', 'out.npy']) writeFileSync(at(name), '1,2\n')
  await expect(convert(at('in.csv'), at('out.npy'))).rejects.toThrow('use `force: true`.')
  expect(ndfile(['convert', at('in.csv'), at('out.npy')]).stderr).toContain('use --force.')
})

test('no message of the library spells out a flag', () => {
  const lines = ['core', 'formats'].flatMap((name) => {
    const folder = join(ROOT, 'packages', name, 'src')
    const files = readdirSync(folder, { recursive: true }).filter((file) =>
      /(?<!option-names)\.ts$/.test(file),
    )
    return files.flatMap((file) =>
      readFileSync(join(folder, file), 'utf8')
        .replace(/shell:\s+'.*'/g, '')
        .split('\n'),
    )
  })
  expect(
    lines.filter((line) => /['"`].*(?<![\w=-])--[a-z]/.test(line) && !/`ndfile |^\s*(\/?\*|\/\/)/.test(line)),
  ).toEqual([])
})
