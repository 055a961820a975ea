import { array, attrsOf, encode, isList, isStruct, load, SparseMatrix } from 'ndfile'
import { expect, test } from 'vitest'
import { CountingBlob } from '../../../test/support/counting'
import { listener, quiet } from '../../../test/support/files'

/** What a schema gives of values that were saved, with arrays as their dtype and nested values. */
async function through(format, value, schema, options = {}) {
  const loaded = await load(await encode(value, { format, ...quiet }), {
    from: format,
    schema,
    ...quiet,
    ...options,
  })
  const plain = (item) => {
    if (item?.toArray) return [item.dtype, item.toArray()]
    if (Array.isArray(item)) return item.map(plain)
    return isStruct(item)
      ? Object.fromEntries(Object.entries(item).map(([key, inner]) => [key, plain(inner)]))
      : item
  }
  return plain(loaded)
}

const cells = (items, shape = [1, items.length]) => Object.assign(items, { shape })
const blank = array([], { shape: [0, 0] })

test.each([
  [2.5, 'number', 2.5],
  [3, 'bigint', 3n],
  [array(2n ** 63n, { dtype: 'uint64' }), 'bigint', 2n ** 63n],
  [[0, 1], 'boolean[]', [false, true]],
  [[[1], [2]], 'number[]', [1, 2]],
  [[[1, 2]], 'number[][]', [[1, 2]]],
  [[[1, 2]], [['number']], [[1, 2]]],
  [[[1, 2]], 'int8(*)', ['int8', [1, 2]]],
  [[[1, 2]], 'float32', ['float32', [[1, 2]]]],
  [blank, 'string[]', []],
  [blank, 'float64(*)', ['float64', []]],
  [blank, [{ a: 'number' }], []],
  ['one', 'string[]', ['one']],
  [cells(['a', 'bc']), 'string[]', ['a', 'bc']],
  [cells(['a', 'bc']), 'text(2)', ['string', ['a', 'bc']]],
  [
    cells([1, 3, 2, 4], [2, 2]),
    'number[][]',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [cells([[1], [2, 3]]), 'number[][]', [[1], [2, 3]]],
  [cells([1, 'a']), { 1: 'string' }, { 1: 'a' }],
  [{ a: { b: 1 } }, { 'a/b': 'number', 'c?': 'number' }, { 'a/b': 1 }],
  [[{ t: 1 }, { t: blank }], [{ 't?': 'number' }], [{ t: 1 }, {}]],
  [[{ t: 1 }, { t: 2 }], { t: 'number[]' }, { t: [1, 2] }],
  [{ t: 1, s: 'a' }, [{ t: 'number', s: 'string' }], [{ t: 1, s: 'a' }]],
  [{ t: [1, 2] }, [{ t: 'number[]' }], [{ t: [1, 2] }]],
  [
    { t: [1, 2], s: cells(['a', 'b']) },
    [{ t: 'number', s: 'string' }],
    [
      { t: 1, s: 'a' },
      { t: 2, s: 'b' },
    ],
  ],
])('from MATLAB: %#, as %j', async (x, schema, expected) => {
  expect(await through('mat5', { x }, { x: schema })).toStrictEqual({ x: expected })
})

test('a table gives rows, or columns by name', async () => {
  const rows = array([{ t: 5n, pos: [1, 2] }], { dtype: 't:M8[s],pos:2f4' })
  expect(await through('npy', rows, [{ t: 'Date', pos: 'number[]' }])).toEqual([
    { t: new Date(5000), pos: [1, 2] },
  ])
  expect(await through('npy', rows, [{ pos: 'float64(2)' }])).toEqual([{ pos: ['float64', [1, 2]] }])
  const csv = new TextEncoder().encode('t,v\n1,2.5\n2,3.5\n')
  const read = (schema) => load(csv, { from: 'csv', schema })
  expect(await read([{ v: 'number' }])).toEqual([{ v: 2.5 }, { v: 3.5 }])
  expect(await read({ t: 'number[]', 'arr_0/v': 'number[]' })).toEqual({ t: [1, 2], 'arr_0/v': [2.5, 3.5] })
  await expect(read({ T: 'number[]' })).rejects.toThrow(/T: missing. Did you mean "t"/)
})

test('a list that a format keeps as a group is a list again', async () => {
  expect(await through('npz', { x: [{ a: 1 }, { a: 2 }] }, { x: [{ a: 'number' }] })).toEqual({
    x: [{ a: 1 }, { a: 2 }],
  })
})

test('sparse matrices, whatever holds them', async () => {
  const m = new SparseMatrix({ shape: [2, 1], data: array([5]), indices: [1], indptr: [0, 1] })
  expect(await through('mat5', { m }, { m: 'sparse' })).toEqual({ m })
  for (const schema of ['sparse', { arr_0: 'sparse' }]) {
    const loaded = await through('npz', m, schema)
    expect((loaded.arr_0 ?? loaded).get(1, 0)).toBe(5)
  }
})

test('one error lists every mismatch, in the order of the schema', async () => {
  const events = [1, 2, 3].map((t) => ({ t }))
  const value = {
    gain: 2.5,
    fine: 0.1,
    big: 2n ** 53n + 1n,
    m: [
      [1, 2],
      [3, 4],
    ],
    s: { a: 1 },
    events,
  }
  const schema = {
    gain: 'int32',
    fine: 'float32',
    big: 'number',
    m: 'number[]',
    s: 'number',
    evnts: 'number',
    events: [{ t: 'string' }],
  }
  await expect(through('mat5', value, schema)).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringContaining(`the schema does not match the file:
  gain: the value 2.5 becomes 2 as int32
  fine: the value 0.1 becomes 0.10000000149011612 as float32
  big: the value 9007199254740993 becomes 9007199254740992 as float64
  m: expected number[], found float64(2,2)
  s: expected number, found a struct
  evnts: missing. Did you mean "events"?
  events/0/t: expected string, found float64(1,1) (and in 2 more)
`),
  })
})

test('a value changes only with lossy, and then with a warning', async () => {
  const value = { x: 2.5, t: array(1500n, { dtype: 'M8[us]' }) }
  const schema = { x: 'bigint', t: 'Date' }
  await expect(through('npz', value, schema)).rejects.toMatchObject({
    code: 'lossy',
    message: expect.stringMatching(/x: .*\n +t: /),
  })
  const { warnings, onWarning } = listener()
  expect(await through('npz', value, schema, { lossy: true, onWarning })).toEqual({ x: 2n, t: new Date(1) })
  expect(warnings).toHaveLength(2)
})

test.each([
  [{ a: { b: 'flaot32' } }, /at a\/b: "flaot32" is not a type. The nearest is "float32"/],
  [{ a: 'float32[]' }, /not a shape.*float32\(\*,3\)/],
  [{ a: 'number(3)' }, /a shape goes with a dtype/],
  [{ a: Number }, /a word in quotes/],
  [{ a: ['number', 'string'] }, /one schema for all its items/],
])('a wrong schema is refused before the file is opened: %#', async (schema, message) => {
  await expect(load('no such file', { schema })).rejects.toThrow(message)
})

test.each(['npz', 'mat5', 'mat73', 'hdf5'])('only what is named is read from %s', async (format) => {
  const large = new Float64Array(2 ** 20)
  const file = await encode({ before: large, meta: { large, gain: 2.5 }, after: large }, { format })
  const blob = new CountingBlob([file])
  const schema = { meta: { gain: 'number', 'absent?': 'number' } }
  expect(await load(blob, { schema })).toEqual({ meta: { gain: 2.5 } })
  await expect(load(blob, { schema: { gone: 'number', 'meta/large': 'float64' } })).rejects.toThrow(
    /gone: missing/,
  )
  expect(blob.bytesRead).toBeLessThan(large.byteLength / 4)
})

test('attributes are kept', async () => {
  const file = await encode(
    { x: array([1], { attrs: { units: 'm' } }) },
    { format: 'hdf5', attrs: { by: 'me' } },
  )
  const loaded = await load(file, { schema: { x: 'float32' } })
  expect([attrsOf(loaded), loaded.x.attrs]).toEqual([{ by: 'me' }, { units: 'm' }])
})

test('the guards tell structs and lists from all else', async () => {
  const file = await load(await encode({ s: { shape: 1 }, l: [1, 'a'], x: 1, t: 'a' }, { format: 'mat5' }))
  const values = [file.s, file.l, file.x, file.t, null, undefined]
  expect([values.filter(isStruct), values.filter(isList)]).toEqual([[file.s], [file.l]])
})

test('the items of a struct array are read alike, whether or not they need a cast', async () => {
  const item = (n, note) => ({ n, note, w: array([1, 2], { dtype: 'int16' }), at: { x: 4 } })
  const rows = [item(1, 'a'), item(2n, blank), item(3, '')]
  const schema = { rows: [{ n: 'number', 'note?': 'string', 'no?': 'number', w: 'int16(2)' }] }
  const w = ['int16', [1, 2]]
  expect((await through('mat', { rows }, schema)).rows).toStrictEqual([
    { n: 1, note: 'a', w },
    { n: 2, w },
    { n: 3, note: '', w },
  ])
  const paths = await through('mat', { rows }, { rows: [{ 'at/x?': 'number', w: 'number[]' }] })
  expect(paths.rows).toEqual(rows.map(() => ({ 'at/x': 4, w: [1, 2] })))
  await expect(through('mat', { rows }, { rows: [{ w: 'number' }] })).rejects.toThrow(
    'rows/0/w: expected number, found int16(1,2) (and in 2 more)',
  )
})
