import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { scratchFolder } from '../../../test/support/files'

test.each([
  ['--delimiter ; --decimal , --thousands .', 'a;b\n1.200,5;4\n'],
  ['--skip-rows 4 --no-header --skip-footer 1', '\n\n\n\n1200.5,4\n9'],
  ['--widths 6,1 --no-header', '1200.54\n'],
  ['--encoding utf-16le', Buffer.from('a,b\n1200.5,4\n', 'utf16le')],
])('append takes %s for its input, and not for its target', (flags, text) => {
  const path = scratchFolder()
  const [target, input] = [path('log.csv'), path('more.csv')]
  writeFileSync(target, 'a,b\n1.5,2\n')
  writeFileSync(input, text)
  expect(ndfile(['append', target, input, '--rows', ...flags.split(' ')]).status).toBe(0)
  expect(readFileSync(target, 'utf8')).toBe('a,b\n1.5,2\n1200.5,4\n')
})
