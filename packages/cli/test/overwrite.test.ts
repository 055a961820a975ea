import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { convert, encode } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { quiet, scratchFolder } from '../../../test/support/files'

const values = new Float64Array([1.5, 2.5, 3.5])

async function contents(kind) {
  if (kind === 'spaced') return '1 2\n3 4\n'
  if (kind === 'csv') return '1,2\n3,4\n'
  if (kind === 'gzip') return gzipSync(await contents('npy'))
  return encode({ x: values }, { format: kind, ...quiet })
}

async function folderOf(names, kind) {
  const at = scratchFolder()
  for (const name of names) writeFileSync(at(name), await contents(kind))
  return { at, run: (line) => ndfile(['convert', ...line.split(' ')], { cwd: at() }) }
}

describe('the last file that a pattern matched', () => {
  test.each([
    ['a.mat b.mat c.mat', 'mat5', '--to npz'],
    ['a.mat b.mat', 'mat5', '--to npz'],
    ['a.mat b.mat', 'mat4', '--to npz'],
    ['a.mat b.mat', 'mat73', '--to hdf5'],
    ['a.mat b.mat c.mat', 'mat5', '--to mat73'],
    ['a.npz b.npz c.npz', 'mat5', '--to npz'],
    ['a.npy.gz b.npy.gz', 'gzip', '--to npy'],
    ['a.csv b.csv', 'csv', '--to tsv'],
    ['a.txt b.txt c.txt', 'spaced', '--to csv --stack'],
    ['a.dat b.dat c.dat', 'spaced', '--stack'],
    ['fort.10 fort.11', 'fortran', '--to npz'],
    ['frame1 frame2', 'raw', '--dtype f8 --to npy'],
    ['a.bin b.bin c.bin', 'raw', '--dtype f8 --to csv'],
  ])('%s, holding %s, survives %s --force', async (line, kind, flags) => {
    const names = line.split(' ')
    const { at, run } = await folderOf(names, kind)
    const before = readFileSync(at(names.at(-1)))
    for (const force of ['', ' --force']) {
      const { status, stderr } = run(`${line} ${flags}${force}`)
      expect([status, stderr]).toEqual([2, expect.stringMatching(/--out-dir.* -o /)])
      expect(stderr).not.toContain('--force')
    }
    expect(readFileSync(at(names.at(-1)))).toEqual(before)
  })

  test.each([
    ['a.npy b.npy', 'npy', ''],
    ['a.npy b.npy c.npy', 'npy', ''],
    ['a.csv b.csv', 'csv', ' --stack'],
    ['a.csv b.csv c.csv', 'csv', ' --stack'],
  ])('%s gets no advice to force', async (line, kind, flags) => {
    const { status, stderr } = (await folderOf(line.split(' '), kind)).run(line + flags)
    expect([status, stderr]).toEqual([2, expect.stringMatching(/one more input.*--out-dir.* -o /)])
    expect(stderr).not.toContain('--force')
  })

  test('is safe from the library too', async () => {
    const { at } = await folderOf(['a.mat', 'b.mat', 'c.mat'], 'mat5')
    for (const inputs of [[at('a.mat')], [at('a.mat'), at('b.mat')]]) {
      await expect(convert(inputs, at('c.mat'), { to: 'npz', force: true })).rejects.toMatchObject({
        code: 'usage',
      })
    }
  })
})

describe('--force still replaces', () => {
  test.each([
    ['a.npy b.npy all.npz', 'npy'],
    ['a.npy b.npy all.npy --stack', 'npy'],
    ['a.npy b.npy all --stack --to raw', 'npy'],
    ['a.npy b.npy all.dat --stack --to csv', 'npy'],
    ['a.npy b.npy all.mat --to mat4', 'npy'],
    ['a.csv b.csv all.csv --concat --to tsv', 'csv'],
    ['a.txt b.txt all.txt --concat --to csv', 'spaced'],
    ['a.bin b.bin all.bin --dtype f8 --concat', 'raw'],
    ['a.bin b.bin all.bin --dtype f8 --to fortran', 'raw'],
  ])('the old output of %s', async (line, kind) => {
    const { run } = await folderOf(line.split(' ').slice(0, 2), kind)
    expect([run(line).status, run(`${line} --force`).status]).toEqual([0, 0])
  })

  test('the input itself, an empty file, and a file whose name stands for the target', async () => {
    const { at, run } = await folderOf(['a.mat', 'b.mat'], 'mat5')
    writeFileSync(at('empty'), '')
    copyFileSync(at('a.mat'), at('misnamed.npz'))
    for (const line of ['a.mat b.mat empty', 'a.mat misnamed.npz', 'a.mat ./a.mat']) {
      expect(run(`${line} --to npz --force`).status).toBe(0)
      expect(readFileSync(at(line.split(' ').at(-1)), 'latin1').slice(0, 2)).toBe('PK')
    }
    for (const output of ['-', '/dev/null']) expect(run(`a.mat b.mat ${output} --to npz`).status).toBe(0)
  })

  test('the file that -o names, which the error then advises', async () => {
    const { run } = await folderOf(['a.npy', 'b.npy', 'all.npy'], 'npy')
    expect(run('a.npy b.npy --stack -o all.npy')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--force'),
    })
    expect(run('a.npy b.npy --stack -o all.npy --force').status).toBe(0)
  })
})
