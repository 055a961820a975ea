import { convert, encode, load, loadArray, open, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { describeFile, failure } from '../../../test/support/expected'
import { fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

const file = (name) => fixture('exchange', name)

async function converted(name, options) {
  const path = scratchFolder()('out')
  const { warnings, onWarning } = listener()
  await convert(file(name), path, { ...options, onWarning })
  return { path, warnings }
}

describe('text in .mat', () => {
  test('a char array that some reader takes wrongly is reported, with the remedy', async () => {
    expect((await converted('labels.npz', { to: 'mat' })).warnings).toEqual([
      expect.stringMatching(/NULs.*`strings: 'cell'`: labels, t$/),
      expect.stringMatching(/SciPy scrambles.*`strings: 'cell'`: t$/),
      expect.stringMatching(/Octave garbles.*`strings: 'cell'`: units$/),
    ])
  })

  test.each(['mat5', 'mat73'])('strings go into %s as cells of their own shape', async (to) => {
    const { path, warnings } = await converted('labels.npz', { to, strings: 'cell' })
    const { labels, t } = await load(path)
    expect([[...labels], labels.shape]).toEqual([
      ['Fz', 'Cz', 'POz'],
      [1, 3],
    ])
    expect([[...t], t.shape]).toEqual([
      ['alpha', 'gamma', 'beta', 'delta'],
      [2, 2],
    ])
    expect(warnings).toEqual([])
  })

  test('a form that is unknown, or that the format lacks, is not passed over', async () => {
    await expect(encode(['a'], { format: 'mat', strings: 'cells' })).rejects.toThrow(
      failure('usage', /"cell"/),
    )
    const { warnings } = await converted('emoji.npz', { to: 'mat4', strings: 'cell' })
    expect(warnings.join('\n')).toMatch(/mat4 has no cells.*may garble/s)
  })

  test.each(['mat5', 'mat73'])('text beyond 16 bits comes back from %s', async (to) => {
    const { note, faces } = await load((await converted('emoji.npz', { to })).path)
    expect([note, faces.toArray()]).toEqual(['ok 👍!', ['😀', 'é']])
  })

  test('a char array of three axes is reported, and uint16 gives its codes', async () => {
    const heard = listener()
    const codes = await loadArray(file('words.mat'), { as: 'uint16', ...heard })
    expect(codes.shape).toEqual([2, 2, 5])
    expect(String.fromCharCode(...codes.toArray()[1][0])).toBe('gamma')
    const { path, warnings } = await converted('words.mat', { to: 'npy', as: 'uint16', slice: '1, 0' })
    expect(String.fromCharCode(...(await loadArray(path)).toArray())).toBe('gamma')
    expect([...heard.warnings, ...warnings]).toEqual([])
    await load(file('words.mat'), heard)
    expect(heard.warnings).toEqual([expect.stringMatching(/t: .*scrambled; `as: 'uint16'`/)])
  })
})

test("Octave's HDF5 layout keeps its names, with one warning", async () => {
  const heard = listener()
  expect((await load(file('octave-hdf5.mat'), heard)).A.value.shape).toEqual([3, 2])
  expect(heard.warnings).toEqual([expect.stringMatching(/transposed.*save -v7/)])
})

test('text with NULs inside goes to HDF5 with a fixed length', async () => {
  const { path, warnings } = await converted('modelica.mat', { to: 'hdf5' })
  expect((await loadArray(path)).toArray()).toEqual(['kind    ', '1.1\0    ', 'bin\0    '])
  expect(warnings).toEqual([expect.stringMatching(/fixed-length bytes: A/)])
})

describe('a stray member', () => {
  const a = { dtype: 'int64', shape: [3], values: ['0', '1', '2'] }

  test.each([
    ['finder.npz', '__MACOSX/._a', {}],
    ['stray.npz', 'notes', { skipUnsupported: true }],
  ])('of %s is listed, and the rest is read', async (name, stray, options) => {
    expect(await describeFile(file(name))).toEqual({ a, [stray]: { dtype: 'unsupported' } })
    const { path, warnings } = await converted(name, { to: 'hdf5', ...options })
    expect(Object.keys(await load(path))).toEqual(['a'])
    expect(warnings).toEqual([expect.stringContaining(`Left out: ${stray}`)])
  })

  test('is not what an array with a damaged start is taken for', async () => {
    const bytes = Buffer.from(await encode({ a: [1] }, { format: 'npz' }))
    bytes[bytes.indexOf('NUMPY')] = 0
    await expect(load(bytes)).rejects.toThrow(failure('corrupt', /CRC/))
  })
})

describe("NumPy's void", () => {
  test('is read as the dtype that is given, and other arrays keep theirs', async () => {
    const heard = listener()
    const alone = await loadArray(file('bfloat16.npy'), { dtype: 'bfloat16', ...heard })
    const { w, step } = await load(file('weights.npz'), { dtype: 'bfloat16', ...heard })
    expect([alone.dtype, alone.toArray()]).toEqual(['float32', [0, 1, -2.5, Infinity]])
    expect([w.toArray(), step.dtype, heard.warnings]).toEqual([alone.toArray(), 'int64', []])
    expect((await loadArray(file('bfloat16.npy'), { dtype: 'u2' })).get(1)).toBe(0x3f80)
  })

  test('takes float8_e4m3fn, from its least value to its greatest', async () => {
    const bytes = Buffer.from(await encode(Uint8Array.of(0x01, 0x38, 0xc4, 0x7e, 0x7f), { format: 'npy' }))
    bytes.write('<V1', bytes.indexOf('|u1'))
    expect((await loadArray(bytes, { dtype: 'float8_e4m3fn' })).toArray()).toEqual([2 ** -9, 1, -3, 448, NaN])
  })

  test('refuses a dtype of another size, and one that has no use is reported', async () => {
    await expect(loadArray(file('bfloat16.npy'), { dtype: 'f4' })).rejects.toThrow(
      failure('usage', /2 bytes/),
    )
    const heard = listener()
    await load(file('labels.npz'), { dtype: 'bfloat16', ...heard })
    expect(heard.warnings).toEqual([expect.stringMatching(/no use for: dtype/)])
  })
})

describe('skipUnsupported', () => {
  const TARGETS = [
    'npy',
    'npz',
    'mat',
    'mat4',
    'mat5',
    'mat73',
    'hdf5',
    'fits',
    'fortran',
    'raw',
    'csv',
    'tsv',
  ]

  test.each(TARGETS)('leaves out of %s just what would have failed it', async (to) => {
    await using odd = await open(file('odd.npz'))
    const path = scratchFolder()('out')
    for (const { name } of (await odd.root.children()).slice(1)) {
      const options = { to, var: ['x', name], force: true }
      const isHeld = await convert(file('odd.npz'), path, { ...options, ...quiet }).then(
        () => true,
        () => false,
      )
      const heard = listener()
      await convert(file('odd.npz'), path, { ...options, ...heard, skipUnsupported: true })
      const reports = heard.warnings.filter((text) => /Left out/.test(text) && !/empty group/.test(text))
      expect([name, reports.length === 0]).toEqual([name, isHeld])
      expect(reports.join()).not.toMatch(/Left out: x\b/)
    }
  })

  test('writes the rest whole, and no part of a sparse matrix', async () => {
    const options = { to: 'mat4', var: ['x', 'time', 'huge', 'sparse'], skipUnsupported: true }
    const { path, warnings } = await converted('odd.npz', options)
    expect(await describeFile(path)).toEqual({ x: { dtype: 'float64', shape: [1, 2], values: [[1, 2]] } })
    expect(warnings).toHaveLength(2)
  })

  test('keeps the columns of a table, and not the scalars beside them', async () => {
    const path = scratchFolder()('out.csv')
    await save(path, { fs: 10, gain: 2, n: 3, t: [0, 1], v: [5, 6] }, { skipUnsupported: true, ...quiet })
    expect((await loadArray(path)).attrs.columns.toString()).toMatch(/t.*v/)
  })

  test('does not hide a cast that was asked for and fails', async () => {
    const options = { to: 'mat4', var: ['x', 'huge'], as: 'int8', skipUnsupported: true }
    await expect(converted('odd.npz', options)).rejects.toThrow(failure('lossy', /int8/))
  })
})

describe.each(['octave-v6.mat', 'octave-v7.mat'])('what Octave misdescribes in %s', (name) => {
  test('a sparse logical has its values, and not its row indices', async () => {
    const { full, mask, none } = await load(file(name))
    expect([full, mask, none].map((matrix) => matrix.toDense().toArray().flat().map(Number))).toEqual([
      [1, 1, 1, 1],
      [0, 1, 0, 1, 0, 0],
      [0, 0, 0, 0],
    ])
    expect(mask.toDense().dtype).toBe('bool')
  })

  test('a small char matrix is read, and so is all that follows it', async () => {
    const { warnings, onWarning } = listener()
    const { xyz, c } = await load(file(name), { onWarning })
    expect(xyz.toArray()).toEqual(['x', 'y', 'z'])
    expect([...c].flatMap((item) => item.toArray().flat())).toEqual(['ab', 'cd', 1, 2, 3, 4, 5, 6])
    expect(warnings).toEqual([])
  })
})
