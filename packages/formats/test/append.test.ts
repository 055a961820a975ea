import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { appendArray, appendRows, array, encode, load, loadArray, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { describeFile, failure } from '../../../test/support/expected'
import { fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

/** Every array of a file as a flat list of numbers, whatever its format makes of names and shapes. */
async function contents(path, options = {}) {
  const typed = path.endsWith('.unf') ? { dtype: 'f8' } : {}
  return Object.values(await load(path, { ...quiet, ...typed, ...options })).map((x) =>
    x.reshape(-1).toArray(),
  )
}

describe('appendRows', () => {
  test.each(['npy', 'csv', 'tsv', 'h5', 'bin'])('creates a .%s file and grows it', async (extension) => {
    const path = scratchFolder()(`log.${extension}`)
    await appendRows(path, [[1, 2]])
    await appendRows(
      path,
      array(
        [
          [3, 4],
          [5, 6],
        ],
        { layout: 'F' },
      ),
      { sync: true },
    )
    if (extension !== 'bin') await appendRows(path, [7, 8])
    else await appendRows(path, [7, 8], { dtype: 'f8', shape: [-1, 2] })
    const options = extension === 'bin' ? { dtype: 'f8', shape: [-1, 2] } : {}
    expect((await loadArray(path, options)).toArray()).toEqual([
      [1, 2],
      [3, 4],
      [5, 6],
      [7, 8],
    ])
  })

  test.each(['npy', 'h5', 'csv', 'bin'])(
    'rows that a .%s file contradicts are refused, and it is untouched',
    async (extension) => {
      const path = scratchFolder()(`log.${extension}`)
      await appendRows(path, array([[1, 2]], { dtype: 'i2' }))
      const before = readFileSync(path)
      await expect(appendRows(path, array([[1, 2, 3]], { dtype: 'i2' }))).rejects.toThrow(
        failure('usage', /(\[1, 2\]|2 columns|4 bytes).*(\[1, 3\]|3 columns|\[3\])/),
      )
      if (extension === 'npy' || extension === 'h5') {
        await expect(appendRows(path, array([[1, 2]], { dtype: 'f4' }))).rejects.toThrow(
          failure('usage', /int16 \[1, 2\].*float32 \[1, 2\]/),
        )
      }
      if (extension === 'npy')
        await expect(appendRows(path, [[1.5, 2]])).rejects.toThrow(failure('lossy', /1.5/))
      expect(readFileSync(path)).toEqual(before)
    },
  )

  test.each(['f8', 'i2-big-fortran', 'odd-offset', 'record-nested', 'unicode'])(
    "grows NumPy's %s.npy into what np.save would write",
    async (name) => {
      const path = scratchFolder()('log.npy')
      copyFileSync(fixture('npy', `${name}.npy`), path)
      const old = await loadArray(path)
      for (let i = 0; i < 40; i++) await appendRows(path, old)
      const expected = array(Array.from({ length: 41 }, () => old.toArray()).flat(), { dtype: old.type })
      expect(readFileSync(path).equals(await encode(expected, { format: 'npy' }))).toBe(true)
    },
  )

  test('grows datasets of any type by name, and says when one cannot grow', async () => {
    const path = scratchFolder()('log.h5')
    await save(path, { fixed: [1] })
    const batches = {
      'a/on': array([true]),
      text: array(['é']),
      rows: array([{ t: 1n, pos: [1, 2] }], { dtype: 't:M8[s],pos:2f2' }),
    }
    for (const [name, rows] of [...Object.entries(batches), ...Object.entries(batches)])
      await appendRows(path, rows, { name, compress: true })
    for (const [name, rows] of Object.entries(batches))
      expect((await loadArray(path, { name })).toArray()).toEqual([rows.get(0), rows.get(0)])
    await expect(appendRows(path, [2], { name: 'fixed' })).rejects.toThrow(
      failure('unsupported', /not made to grow/),
    )
    await expect(appendRows(path, [2])).rejects.toThrow(failure('usage', /`name`/))
  })

  test("follows a table's own delimiter, and writes its header once", async () => {
    const path = scratchFolder()('log.csv')
    writeFileSync(path, 't;note\n1;a')
    await appendRows(path, [{ t: 2, note: 'b;c' }], { dtype: 't:f8,note:U8', ...quiet })
    expect(readFileSync(path, 'utf8')).toBe('t;note\n1;a\n2;"b;c"\n')
  })

  test('rows that were written but not yet counted are set aside', async () => {
    const at = scratchFolder()
    await appendRows(at('log.npy'), [1, 2])
    const before = readFileSync(at('log.npy'))
    for (let length = 1; length <= 16; length++) {
      writeFileSync(at('log.npy'), Buffer.concat([before, Buffer.alloc(length, 1)]))
      expect(await contents(at('log.npy'))).toEqual([[1, 2]])
      await appendRows(at('log.npy'), [3], quiet)
      expect(await contents(at('log.npy'))).toEqual([[1, 2, 3]])
    }
    expect(readFileSync(at('log.npy.torn16'))).toEqual(Buffer.alloc(16, 1))
  })
})

describe('appendArray', () => {
  test.each([['npy'], ['npz'], ['mat'], ['mat', 'mat73'], ['mat', 'mat4'], ['h5'], ['fits'], ['unf']])(
    'creates a .%s file and adds to it (%s)',
    async (extension, format) => {
      const path = scratchFolder()(`frames.${extension}`)
      await appendArray(path, [1, 2], { format })
      await Promise.all([appendArray(path, [[3], [4]]), appendArray(path, { named: [5] }, quiet)])
      expect(await contents(path)).toEqual([[1, 2], [3, 4], [5]])
      expect(readdirSync(join(path, '..'))).toEqual([`frames.${extension}`])
    },
  )

  test.each(['npz/compressed.npz', 'mat/octave-7.mat', 'mat/matio-73.mat', 'hdf5/links.h5'])(
    'adds to %s of another writer, but under no name that it has',
    async (name) => {
      const path = scratchFolder()(name.replace('/', '-'))
      copyFileSync(fixture(name), path)
      const before = Object.keys(await load(path))
      await appendArray(path, { added: { cell: ['a', [1]] } }, { compress: true })
      const bytes = readFileSync(path)
      await expect(appendArray(path, { added: { cell: ['b', [2]] } })).rejects.toThrow(
        failure('usage', /already has "added/),
      )
      const after = await load(path)
      expect([Object.keys(after).sort(), after.added.cell[0], readFileSync(path).equals(bytes)]).toEqual([
        [...before, 'added'].sort(),
        'a',
        true,
      ])
    },
  )

  test("leaves MATLAB's objects readable", async () => {
    const path = scratchFolder()('objects.mat')
    copyFileSync(fixture('objects/v7.mat'), path)
    const before = await describeFile(path)
    await appendArray(path, { added: 1 })
    expect(await describeFile(path)).toEqual({
      ...before,
      added: { dtype: 'float64', shape: [1, 1], values: [[1]] },
    })
  })

  test("takes a Fortran file's byte order and markers", async () => {
    const path = scratchFolder()('out.dat')
    copyFileSync(fixture('fortran/basic-big-8.dat'), path)
    await appendArray(path, Int16Array.of(1))
    expect(readFileSync(path).subarray(-18).toString('hex')).toBe(
      '0000000000000002' + '0001' + '0000000000000002',
    )
  })

  test.each([['npy'], ['mat'], ['mat', true], ['fits'], ['unf']])(
    'a .%s file that is cut at any byte of its last append loses nothing else (%s)',
    async (extension, compress) => {
      const at = scratchFolder()
      const path = at(`frames.${extension}`)
      await appendArray(path, [1, 2], { compress })
      const { length: safe } = readFileSync(path)
      await appendArray(path, [3, 4], { compress })
      const whole = readFileSync(path)
      for (let length = safe + 1; length < whole.length; length++) {
        writeFileSync(path, whole.subarray(0, length))
        const { warnings, onWarning } = listener()
        // FITS has all of its data before its padding ends.
        const complete = extension === 'fits' && length >= safe + 2880 + 16
        const kept = complete
          ? [
              [1, 2],
              [3, 4],
            ]
          : [[1, 2]]
        expect([await contents(path, { onWarning }), warnings.length], `${length}`).toEqual([kept, 1])
        // Within a long run of header or padding, one byte is like the next.
        if (extension === 'fits' && length > safe + 100 && length % 97 !== 0) continue
        await appendArray(path, [5], { onWarning })
        expect(await contents(path, { onWarning })).toEqual([...kept, [5]])
        expect(warnings.slice(1)).toEqual(complete ? [] : [expect.stringContaining(`moved to ${path}.torn`)])
        if (!complete) expect(readFileSync(`${path}.torn`)).toEqual(whole.subarray(safe, length))
        rmSync(`${path}.torn`, { force: true })
      }
    },
  )
})
