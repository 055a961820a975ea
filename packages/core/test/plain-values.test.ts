import { array, fromNdarray, SparseMatrix } from 'ndfile/core'
import { expect, test } from 'vitest'

const matrix = array(Int16Array.of(1, 4, 2, 5, 3, 6), { shape: [2, 3], layout: 'F' })

test('an array of one real number is that number', () => {
  const one = matrix.slice('1:, 2:')
  expect([one.item(), one * 2, one + 1, one > 5, Math.sqrt(array(4n)), +array(true)]).toEqual([
    6,
    12,
    7,
    true,
    2,
    1,
  ])
  expect(BigInt(array([2n ** 60n + 1n]))).toBe(2n ** 60n + 1n)
})

test('arithmetic on any other array is refused', () => {
  for (const x of [matrix, array([]), array({ re: 1, im: 2 }), array(['a']), array(new Date(0))])
    expect(() => x * 2).toThrow(/is not one real number/)
  expect(() => matrix.item()).toThrow(/the shape is \[2, 3\]/)
})

test('as text, an array is what NumPy prints', () => {
  const text = '[[1 2 3]\n [4 5 6]]'
  expect([String(matrix), `${matrix}`, ['', matrix].reduce((a, b) => a + b)]).toEqual([text, text, text])
  expect(`${array([[2.5]])}`).toBe('[[2.5]]')
})

test('iteration goes along the first axis', () => {
  expect(Array.from(matrix, (row) => [...row])).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ])
  expect(new Float32Array(matrix.slice('1, ::-1'))).toEqual(Float32Array.of(6, 5, 4))
  expect([...array(7)]).toEqual([7])
  expect(() => new Float32Array(matrix)).toThrow(/toTypedArray/)
})

test('toTypedArray packs, and copies only where it must', () => {
  expect(matrix.toTypedArray()).toEqual(Int16Array.of(1, 2, 3, 4, 5, 6))
  const column = matrix.slice(':, 1').toTypedArray()
  expect(column).toEqual(Int16Array.of(2, 5))
  expect(column.buffer).toBe(matrix.data.buffer)
  expect(matrix.toTypedArray('F')).toBe(matrix.data)
})

test('toArray checks the rank that it is given', () => {
  expect(matrix.toArray(2)[1]).toEqual([4, 5, 6])
  expect(() => matrix.toArray(1)).toThrow(/needs a 1-D array/)
})

test('toDates is exact, or refuses', () => {
  const months = array([1n, -(2n ** 63n)], { dtype: 'M8[M]' }).toDates()
  expect(months.map(Number)).toEqual([Date.UTC(1970, 1), Number.NaN])
  const fine = array([-1500n], { dtype: 'M8[us]' })
  expect(() => fine.toDates()).toThrow(/1969-12-31T23:59:59.998500 exactly.*lossy: true/)
  expect(fine.toDates({ lossy: true })).toEqual([new Date(-2)])
  expect(() => array([300_000n], { dtype: 'M8[Y]' }).toDates()).toThrow(/cannot hold/)
  expect(() => matrix.toDates()).toThrow(/this array is int16/)
})

test.each([
  [matrix.slice(':, 1:'), '[[2,3],[5,6]]'],
  [array([Number.NaN, -1 / 0, 0.1]), '["NaN","-Infinity",0.1]'],
  [array([2n ** 53n - 1n, 2n ** 53n]), '[9007199254740991,"9007199254740992"]'],
  [array({ re: 1, im: Number.NaN }), '{"re":1,"im":"NaN"}'],
  [
    array([{ t: 1n, d: [2n, -(2n ** 63n)] }], { dtype: 't:M8[D],d:2m8[s]' }),
    '[{"t":"1970-01-02","d":[2,"NaT"]}]',
  ],
  [
    new SparseMatrix({ shape: [2, 1], data: array([5n]), indices: [1], indptr: [0, 1] }),
    '{"format":"csc","data":[5],"indices":[1],"indptr":[0,1],"shape":[2,1]}',
  ],
])('JSON.stringify gives the values: %#', (x, json) => {
  expect(JSON.stringify(x)).toBe(json)
})

test.each([
  [
    [
      { re: 1, im: 2 },
      { re: 3, im: 4 },
    ],
    'complex64',
  ],
  [[true, false], 'bool'],
  [[0.5, 1], 'float16'],
  [[1n, 2n], 'M8[s]'],
  [['a', 'bc'], 'U2'],
  [
    [
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ],
    'a:u1,b:>f8',
  ],
])('a structured clone becomes the array again: %#', (values, dtype) => {
  const x = array(values, { dtype, dims: ['i'], attrs: { range: array([0, 9]) } }).step(-1)
  const back = fromNdarray(structuredClone(x))
  expect([back.toArray(), back.type, back.dims]).toEqual([values.toReversed(), x.type, ['i']])
  expect(back.attrs.range.toArray()).toEqual([0, 9])
})
