import { save } from 'ndfile'
import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { fixture, scratchFolder } from '../../../test/support/files'

async function fileOf(value) {
  const path = scratchFolder()('x.npz')
  await save(path, value)
  return path
}

test('stats prints a table, or exact JSON', async () => {
  const path = await fileOf({ 'a\x1bb': [1, 3, Number.NaN], long: [2n ** 62n + 1n] })
  expect(ndfile(['stats', path]).stdout).toMatch(/^a\\x1bb +float64 +3 +1 +3 +2 +1 +1 +0 +█ +█$/m)
  expect(JSON.parse(ndfile(['stats', path, '--json']).stdout).variables[1]).toMatchObject({
    count: 1,
    max: '4611686018427387905',
    std: 0,
  })
})

test('diff proves a conversion, and exits as cmp does', async () => {
  const [source, copy] = [fixture('examples/run.mat'), scratchFolder()('run.h5')]
  ndfile(['convert', source, copy])
  expect(ndfile(['diff', source, copy])).toMatchObject({ status: 0, stdout: 'same  7 variables compared\n' })
  const [a, b] = [await fileOf([1, 2, 3]), await fileOf([1, 2.5, 7])]
  expect(ndfile(['diff', a, b])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/2 of 3.*first at \[1\].*largest at \[2\]/s),
  })
  expect(ndfile(['diff', a, b, '--atol', '4']).status).toBe(0)
  expect(ndfile(['diff', a, `${b}.missing`]).status).toBe(2)
})
