import { readFileSync } from 'node:fs'
import { array, attrsOf, convert, encode, load, loadArray, loadSparse, open } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { CountingBlob } from '../../../test/support/counting'
import { describeFile, failure, outline } from '../../../test/support/expected'
import { casesIn, fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

const mat = (name) => fixture('mat', `${name}.mat`)
const ramp = array(
  Float64Array.from({ length: 2 ** 20 }, (_, i) => i),
  { shape: [1024, 1024], layout: 'F' },
)

describe('reading', () => {
  test.each([
    ['octave-4', 'mat4'],
    ['octave-6', 'mat5'],
    ['octave-7', 'mat5'],
    ['matio-73', 'mat73'],
  ])('%s is %s', async (name, format) => {
    const file = await open(mat(name), { from: 'mat' })
    expect(file.format).toBe(format)
    await file.close()
  })

  test('load gives objects, lists, strings and sparse matrices', async () => {
    const run = await load(mat('octave-7'))
    expect([run.x.layout, run.x.get(1, 2, 1), run.word, run.nothing]).toEqual(['F', 12, 'héllo', ''])
    expect([run.c.shape, run.c[2], run.s.shape, Object.keys(run.s[0])]).toEqual([
      [2, 2],
      'two',
      [1, 2],
      ['b', 'a'],
    ])
    expect([run.nocell, run.nocell.shape, run.nostruct.shape]).toEqual([[], [0, 0], [0, 0]])
    expect([run.m.get(2, 1), run.zeros_.shape, run.zeros_.nnz]).toEqual([4, [2, 3], 0])
  })

  test('every version gives the same tree', async () => {
    expect(await outline(mat('matio-73'))).toEqual(await outline(mat('matio-5')))
    expect(await outline(mat('octave-6'))).toEqual(await outline(mat('octave-7')))
  })

  test('objects keep their class, and what cannot be read is named', async () => {
    const odd = await load(mat('odd-little'), quiet)
    expect([odd.old, attrsOf(odd.old), odd.größe.attrs]).toEqual([
      { expr: 'x+1' },
      { MATLAB_class: 'inline' },
      { MATLAB_global: true },
    ])
    expect([odd.handle.className, odd.j1.className, odd.j2.name]).toEqual([
      'function_handle',
      'java.util.Date',
      'j2',
    ])
  })

  test.each([false, true])('listing and slicing leave other data alone (compress: %s)', async (compress) => {
    const blob = new CountingBlob([await encode({ a: ramp, b: ramp, c: ramp }, { format: 'mat', compress })])
    const file = await open(blob)
    expect((await file.list()).map(({ shape }) => shape)).toEqual([ramp.shape, ramp.shape, ramp.shape])
    expect(blob.bytesRead).toBeLessThan(10_000)
    expect((await (await file.variable('b')).read({ slice: '5:7, 1000' })).toArray()).toEqual([
      1024005, 1024006,
    ])
    expect(blob.bytesRead).toBeLessThan(10_000 + (compress ? blob.size / 3 : 0))
  })

  test('a compressed struct is inflated once', async () => {
    const blob = new CountingBlob([
      await encode({ s: { a: ramp, n: 1, b: ramp } }, { format: 'mat', compress: true }),
    ])
    expect((await load(blob)).s.b.get(1, 1)).toBe(1025)
    expect(blob.bytesRead).toBeLessThan(blob.size + 10_000)
  })

  test.each(['mat5', 'mat73'])(
    'the work for a struct array in %s is in proportion to its size',
    async (format) => {
      const { s } = await load(mat('matio-5'))
      const many = Object.assign(
        s,
        Array.from({ length: 1500 }, (_, i) => ({ z: i, a: `item ${i}` })),
      )
      Object.assign(many.shape, [1, 1500])
      const blob = new CountingBlob([await encode({ many }, { format })])
      const back = (await load(blob)).many
      expect([back.shape, back[1499].z.get(0, 0), back[1499].a]).toEqual([[1, 1500], 1499, 'item 1499'])
      expect(blob.bytesRead).toBeLessThan(2 * blob.size)
    },
  )
})

describe('writing', () => {
  describe.each([{ to: 'mat5' }, { to: 'mat5', compress: true }, { to: 'mat73', compress: true }])(
    '%o',
    (options) => {
      test.each(casesIn(fixture('mat')).filter(({ name }) => !name.startsWith('odd')))(
        'keeps all of $name',
        async ({ path, variables }) => {
          const output = scratchFolder()('out.mat')
          await convert(path, output, options)
          expect(await describeFile(output)).toEqual(variables)
          expect(await outline(output)).toEqual(await outline(path))
        },
      )

      test('keeps objects and globals, also through load and save', async () => {
        const { old, größe: g } = await load(mat('odd-big'), quiet)
        const back = await load(await encode({ old, g }, { ...options, format: options.to }))
        expect([attrsOf(back.old), back.g.attrs]).toEqual([
          { MATLAB_class: 'inline' },
          { MATLAB_global: true },
        ])
      })
    },
  )

  test('a vector is a row, a record is a struct of columns, and text is rows of chars', async () => {
    const { warnings, onWarning } = listener()
    const values = {
      v: [1, 2, 3],
      names: ['a', 'bc😀'],
      half: array([0.5], { dtype: 'f2' }),
      r: array(
        [
          { t: 1, pos: [1, 2] },
          { t: 2, pos: [3, 4] },
        ],
        { dtype: 't:i2,pos:2f4' },
      ),
    }
    const back = await load(await encode(values, { format: 'mat', onWarning }))
    expect([back.v.shape, back.names.toArray(), back.half.dtype]).toEqual([[1, 3], ['a', 'bc😀'], 'float32'])
    expect([back.r.t.toArray(), back.r.pos.toArray()]).toEqual([
      [[1, 2]],
      [
        [1, 2],
        [3, 4],
      ],
    ])
    expect(warnings).toEqual([
      expect.stringMatching(/NULs.*: names$/),
      expect.stringMatching(/Octave garbles.*: names$/),
      expect.stringMatching(/UTF-32.*: names$/),
      'mat has no float16; written as float32: half',
    ])
  })

  test('names are made valid and reported, never dropped', async () => {
    const { warnings, onWarning } = listener()
    const [forty, long] = ['f'.repeat(40), 'g'.repeat(70)]
    const back = await load(
      await encode(
        { _key: 1, '1a': 2, x1a: 3, s: { [forty]: 4, [long]: 5, [`${long}h`]: 6 } },
        { format: 'mat', onWarning },
      ),
    )
    expect(Object.keys(back)).toEqual(['x_key', 'x1a_2', 'x1a', 's'])
    expect(Object.keys(back.s)).toEqual([forty, 'g'.repeat(63), `${'g'.repeat(61)}_2`])
    expect(warnings).toEqual([expect.stringMatching(/^renamed for mat: .*_key to x_key, 1a to x1a_2/)])
  })

  test('version 4 holds flat matrices of doubles', async () => {
    const { m, rows, z } = await load(mat('scipy-4'))
    const back = await load(
      await encode({ m, rows, s: { z, n: Int8Array.of(7) } }, { format: 'mat4', ...quiet }),
    )
    expect([back.m.toDense().toArray(), back.rows.toArray(), back.s_z.toArray()]).toEqual([
      m.toDense().toArray(),
      rows.toArray(),
      z.toArray(),
    ])
    expect([back.s_n.dtype, back.s_n.toArray()]).toEqual(['float64', [[7]]])
    await expect(encode([[[1]]], { format: 'mat4' })).rejects.toThrow(failure('unsupported', /matrices only/))
    await expect(encode([2n ** 60n + 1n], { format: 'mat4', ...quiet })).rejects.toThrow(
      failure('lossy', /becomes/),
    )
  })

  test('a variable too large for level 5 is refused, or makes the file v7.3', async () => {
    const wide = array([], { shape: [0, 2 ** 31] })
    await expect(encode({ wide }, { format: 'mat5' })).rejects.toThrow(
      failure('limit', /"wide" is too large.*mat73/),
    )
    const { warnings, onWarning } = listener()
    const file = await open(await encode({ wide }, { format: 'mat', onWarning }))
    expect([file.format, (await file.variable()).shape, warnings]).toEqual([
      'mat73',
      wide.shape,
      [expect.stringContaining('written as v7.3')],
    ])
    await file.close()
  })

  test("a sparse variable chosen alone becomes SciPy's file", async () => {
    const at = scratchFolder()
    await convert(mat('octave-7'), at('alone.npz'), { var: 'm' })
    await convert(mat('octave-7'), at('both.npz'), { var: ['m', 'x'] })
    expect(Object.keys(await describeFile(at('alone.npz')))).toEqual([
      'data',
      'indices',
      'indptr',
      'shape',
      'format',
    ])
    expect(Object.keys(await describeFile(at('both.npz')))).toContain('m/indptr')
    expect((await loadSparse(at('alone.npz'))).get(1, 0)).toBe(3)
  })
})

describe('bad input', () => {
  test.each([
    ['overrun', 'corrupt', /bad: its data declares 4096 bytes, and its parent has room for 16/],
    ['short-data', 'corrupt', /bad: 1000×1000 values/],
    ['zlib', 'corrupt', /bad: the compressed data is damaged/],
    ['sparse-index', 'corrupt', /bad\/indices: row index 2 is outside its 2 rows/],
    ['huge-cell', 'corrupt', /bad: .* items cannot fit/],
    ['nesting', 'limit', /bad\/0.*the limit is 200/],
  ])('%s names its variable, and leaves the others readable', async (name, code, message) => {
    const path = fixture('mat-bad', `${name}.mat`)
    await expect(load(path)).rejects.toThrow(failure(code, message))
    await expect(convert(path, scratchFolder()('out.npz'))).rejects.toThrow(failure(code, /bad/))
    expect((await loadArray(path, { name: 'good' })).get(0, 0)).toBe(1)
  })

  test('a damaged variable is listed, and can be skipped', async () => {
    const [path, output] = [fixture('mat-bad/overrun.mat'), scratchFolder()('out.npz')]
    const file = await open(path)
    expect((await file.list()).map(({ name, dtype }) => `${name} ${dtype}`)).toEqual([
      'bad unsupported',
      'good float64',
    ])
    await file.close()
    await convert(path, output, { skipUnsupported: true, ...quiet })
    expect(Object.keys(await load(output))).toEqual(['good'])
  })

  test("Octave's text format is named", async () => {
    await expect(load(mat('octave-text'))).rejects.toThrow(
      failure('unknown-format', /Octave's own text format.*save -v7/),
    )
  })

  test.each(['scipy-6', 'scipy-7'])(
    'a cut in %s is an error in the first variable, and reported in a later one',
    async (name) => {
      const whole = readFileSync(mat(name))
      await expect(load(whole.subarray(0, 170))).rejects.toThrow(failure('truncated', /variable.* needs/))
      const { warnings, onWarning } = listener()
      expect(Object.keys(await load(whole.subarray(0, -5), { onWarning }))).not.toContain('empty')
      expect(warnings).toEqual([expect.stringMatching(/variable.* that was cut short/)])
    },
  )
})
