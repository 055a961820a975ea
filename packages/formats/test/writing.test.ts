import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import ndarray from 'ndarray'
import { array, convert, encode, load, loadArray, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { describeFile, failure } from '../../../test/support/expected'
import { fixture, listener, scratchFolder } from '../../../test/support/files'

const CUBE = fixture('npy/cube.npy')
const cube = await loadArray(CUBE)

async function converted(input, options) {
  const path = scratchFolder()('out.npy')
  await convert(input, path, options)
  return loadArray(path)
}

describe('save', () => {
  test('takes plain values', async () => {
    const values = {
      typed: Int16Array.of(1, 2),
      view: ndarray(Float32Array.of(1, 2, 3, 4), [2, 2]).transpose(1, 0),
      meta: { gain: 2.5, count: 3n, on: true, note: 'é', names: [['a', 'bc']] },
      ragged: [[1], 'two'],
    }
    expect(await describeFile(await encode(values, { format: 'npz' }))).toEqual({
      typed: { dtype: 'int16', shape: [2], values: [1, 2] },
      view: {
        dtype: 'float32',
        shape: [2, 2],
        values: [
          [1, 3],
          [2, 4],
        ],
      },
      'meta/gain': { dtype: 'float64', shape: [], values: 2.5 },
      'meta/count': { dtype: 'int64', shape: [], values: '3' },
      'meta/on': { dtype: 'bool', shape: [], values: true },
      'meta/note': { dtype: 'string', shape: [], values: 'é' },
      'meta/names': { dtype: 'string', shape: [1, 2], values: [['a', 'bc']] },
      'ragged/0': { dtype: 'float64', shape: [1], values: [1] },
      'ragged/1': { dtype: 'string', shape: [], values: 'two' },
    })
  })

  test('keeps both of two values whose paths are the same', async () => {
    const { warnings, onWarning } = listener()
    const saved = await describeFile(
      await encode({ a: { 'b/c': 1, b: { c: 2 } } }, { format: 'npz', onWarning }),
    )
    expect([Object.values(saved).map(({ values }) => values), warnings]).toEqual([
      [1, 2],
      [expect.stringContaining('a/b/c to b/c_2')],
    ])
  })

  test('names what it cannot save', async () => {
    const cycle = { inner: {} }
    cycle.inner = cycle
    await expect(encode({ a: { b: undefined } }, { format: 'npz' })).rejects.toThrow(
      failure('usage', /"a\/b": it is undefined/),
    )
    await expect(encode(cycle, { format: 'npz' })).rejects.toThrow(failure('limit', /hold itself/))
    await expect(encode(['a\0'], { format: 'npy' })).rejects.toThrow(failure('lossy', /ends in NUL/))
    await expect(save('out.unknown', [1])).rejects.toThrow(failure('usage', /what format/))
  })

  test('reports what the format cannot hold', async () => {
    const { warnings, onWarning } = listener()
    const x = array([1], { attrs: { units: 'm' } })
    await encode({ x, empty: {}, 'a\0b': 1 }, { format: 'npz', attrs: { title: 't' }, onWarning })
    expect(warnings).toEqual([
      'npz cannot hold these attributes: title, units of x',
      'npz cannot hold an empty group or list. Left out: empty',
      'renamed for npz: a\0b to a_b',
    ])
  })

  test("leaves the caller's data alone when it swaps bytes", async () => {
    const data = Int32Array.of(1, 2)
    const bytes = await encode(array(data, { dtype: '>i4' }), { format: 'npy' })
    expect([[...data], [...bytes.subarray(-4)]]).toEqual([
      [1, 2],
      [0, 0, 0, 2],
    ])
  })
})

describe('convert', () => {
  test.each(['C', 'F'])(
    'slices, reshapes, transposes, adds, scales and casts a %s array, in that order',
    async (outLayout) => {
      const input = await encode(cube, { format: 'npy', outLayout })
      const result = await converted(input, {
        slice: '::-2, 0, :3',
        reshape: '3,-1',
        transpose: true,
        add: 1,
        scale: 2,
        as: '>u2',
      })
      expect([result.toArray(), result.type.byteOrder]).toEqual([
        [
          [182, 186, 64],
          [184, 62, 66],
        ],
        'big',
      ])
    },
  )

  test.each(['C', 'F'])('pairs a last axis of 2 in a %s array', async (outLayout) => {
    const input = await encode(
      array(
        [
          [1, 2],
          [3, 4],
          [5, 6],
        ],
        { dtype: 'u1' },
      ),
      { format: 'npy', outLayout },
    )
    const result = await converted(input, { pairs: true, as: 'complex64' })
    expect([result.dtype, result.shape, ...result.data]).toEqual(['complex64', [3], 1, 2, 3, 4, 5, 6])
    await expect(converted(CUBE, { pairs: true })).rejects.toThrow(failure('usage', /last axis of 2/))
  })

  test('changes a value only when told to, and says so', async () => {
    const options = { scale: 2, as: 'int8' }
    await expect(converted(CUBE, { scale: 1e308 })).rejects.toThrow(failure('lossy', /overflows/))
    await expect(converted(CUBE, options)).rejects.toThrow(
      failure('lossy', /cube.npy: arr_0: the value 128 becomes -128/),
    )
    const { warnings, onWarning } = listener()
    expect((await converted(CUBE, { ...options, lossy: true, onWarning })).get(3, 4, 5)).toBe(-18)
    expect(warnings).toEqual([expect.stringContaining('128 becomes -128')])
  })

  test('casts the numbers of a mixed file, and says what it spared', async () => {
    const { warnings, onWarning } = listener()
    const path = scratchFolder()('out.npz')
    await convert(await encode({ x: [1], note: 'a' }, { format: 'npz' }), path, { as: 'float32', onWarning })
    expect(await load(path)).toMatchObject({ x: { dtype: 'float32' }, note: 'a' })
    expect(warnings).toEqual([expect.stringContaining('note: stays string')])
  })

  test('merges inputs, and names a choice', async () => {
    const at = scratchFolder()
    const archive = fixture('npz/with-pickle.npz')
    const options = { skipUnsupported: true, onWarning() {} }
    await convert([CUBE, archive], at('merged.npz'), options)
    await convert([archive, archive], at('clash.npz'), options)
    await convert(archive, at('named.npz'), { var: 'good', name: 'a/b' })
    const names = async (name) => Object.keys(await describeFile(at(name)))
    expect(await names('merged.npz')).toEqual(['cube', 'good'])
    expect(await names('clash.npz')).toEqual(['with-pickle/good', 'with-pickle_2/good'])
    expect(await names('named.npz')).toEqual(['a/b'])
    await expect(convert(archive, at('refused.npz'))).rejects.toThrow(
      failure('unsupported', /ragged.*`skipUnsupported: true`/),
    )
  })

  describe('an array too large to reorder in memory', () => {
    const large = array(
      Int32Array.from({ length: 211 * 199 * 251 }, (_, i) => i),
      { shape: [211, 199, 251] },
    )
    const sameData = (a, b) => Buffer.from(a.data.buffer).equals(Buffer.from(b.data.buffer))

    test.each([
      [{ outLayout: 'F' }, () => large.copy('F')],
      [{ slice: '::-1, 1:' }, () => large.slice('::-1, 1:').copy('C')],
      [{ reshape: '251,-1', transpose: true, outLayout: 'C' }, () => large.reshape(251, -1).T.copy('C')],
    ])('%o', async (options, expected) => {
      const result = await converted(await encode(large, { format: 'npz', level: 0 }), options)
      expect(result.stride).toEqual(expected().stride)
      expect(sameData(result, expected())).toBe(true)
    })
  })
})

describe('the output file', () => {
  test('is left whole, with nothing beside it, when writing fails or is stopped', async () => {
    const at = scratchFolder()
    writeFileSync(at('out.npy'), 'old')
    await expect(convert(CUBE, at('out.npy'))).rejects.toThrow(failure('usage', /`force: true`/))
    await expect(convert(CUBE, at('out.npy'), { force: true, as: 'bool' })).rejects.toThrow(
      failure('lossy', /bool/),
    )
    const stop = new AbortController()
    const stopped = convert(CUBE, at('out.npy'), {
      force: true,
      signal: stop.signal,
      onProgress: () => stop.abort(),
    })
    await expect(stopped).rejects.toMatchObject({ name: 'AbortError' })
    expect([readdirSync(at()), readFileSync(at('out.npy'), 'utf8')]).toEqual([['out.npy'], 'old'])
  })

  test('keeps its permissions and the links to it, and may be the input', async () => {
    const at = scratchFolder()
    await save(at('real.npy'), [1, 2], { sync: true })
    chmodSync(at('real.npy'), 0o640)
    symlinkSync('real.npy', at('link.npy'))
    await convert(at('link.npy'), at('link.npy'), { scale: 2, force: true })
    expect([lstatSync(at('link.npy')).isSymbolicLink(), statSync(at('real.npy')).mode & 0o777]).toEqual([
      true,
      0o640,
    ])
    expect((await loadArray(at('real.npy'))).toArray()).toEqual([2, 4])
  })

  test('needs its folder', async () => {
    await expect(save(scratchFolder()('missing/out.npy'), [1])).rejects.toThrow(
      failure('io', /out.npy: cannot write: there is no such/),
    )
  })
})
