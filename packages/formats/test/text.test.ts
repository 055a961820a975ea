import fc from 'fast-check'
import { array, convert, encode, loadArray, open } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

const read = (text, options = {}) =>
  loadArray(typeof text === 'string' ? Buffer.from(text) : text, { from: 'csv', ...quiet, ...options })
const values = async (text, options) => (await read(text, options)).toArray()
const written = async (value, options) =>
  Buffer.from(await encode(value, { format: 'csv', ...quiet, ...options })).toString()

describe('files as people save them read like a clean one', () => {
  const clean = 'temp °C,count\n1.5,2\n-3.25,40\n'
  test.each(
    Object.entries({
      clean,
      'a byte-order mark': `\ufeff${clean}`,
      'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
      'UTF-16, big-endian and unmarked': Buffer.from(clean, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(clean, 'latin1'),
      'CR LF': clean.replaceAll('\n', '\r\n'),
      'CR, and no last line end': clean.trim().replaceAll('\n', '\r'),
      'semicolons and decimal commas': 'temp °C;count\n1,5;2\n-3,25;40\n',
      "Excel's sep line": 'sep=|\ntemp °C|count\n1.5|2\n-3.25|40\n',
      tabs: clean.replaceAll(',', '\t'),
      whitespace: '"temp °C"  count\n    1.5 \t 2  # a remark\n  -3.25   40\n',
      'quotes and spaces': ' "temp °C" , count\n"1.5", 2 \n −3.25,"40"\n',
      'blank and comment lines': '# made today\n\ntemp °C,count\n1.5,2\n\n% pause\n#9,9\n-3.25,40\n\n,\n,\n',
      'a title': `Report, May, draft\nSecond line,\n\n${clean}`,
      'a line of units': 'temp °C,count\ndeg,-\n1.5,2\n-3.25,40\n',
      'trailing delimiters': clean.replaceAll('\n', ',\n'),
      'a header in a comment': `# ${clean}`,
    }),
  )('%s', async (_, text) => {
    const table = await loadArray(typeof text === 'string' ? Buffer.from(text) : text, quiet)
    expect([table.toArray(), table.attrs.columns]).toEqual([
      [
        [1.5, 2],
        [-3.25, 40],
      ],
      ['temp °C', 'count'],
    ])
  })
})

describe('values', () => {
  test('every spelling of a number', async () => {
    expect(
      await values('1.5D+03,5.68-304,.5,5.,+1e2,-0,1,1\nnan,-Inf,1.#INF,NA,,#DIV/0!,Infinity,1'),
    ).toEqual([
      [1500, 5.68e-304, 0.5, 5, 100, -0, 1, 1],
      [Number.NaN, -Infinity, Infinity, Number.NaN, Number.NaN, Number.NaN, Infinity, 1],
    ])
    expect(await values('#DIV/0!,1\n2,3\n#N/A,4\n')).toEqual([
      [Number.NaN, 1],
      [2, 3],
      [Number.NaN, 4],
    ])
    expect(await values('1+2i,(1e-3-4e+2j),-2j,5')).toEqual([
      [
        { re: 1, im: 2 },
        { re: 0.001, im: -400 },
        { re: 0, im: -2 },
        { re: 5, im: 0 },
      ],
    ])
  })

  test('are correctly rounded', async () => {
    const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`))
    const decimals = fc
      .tuple(digits(10), digits(12), fc.integer({ min: -30, max: 30 }))
      .map(([whole, fraction, power]) => `${whole}.${fraction}e${power}`)
    const texts = fc.sample(decimals, { seed: 4, numRuns: 5000 })
    expect(await values(texts.join('\n'))).toEqual(texts.map((text) => [Number(text)]))
  })

  test('take the one type that is exact', async () => {
    expect(await values('10000000000000001,2\n')).toEqual([[10000000000000001n, 2n]])
    expect((await read('18446744073709551615\n')).dtype).toBe('uint64')
    expect(await values('10000000000000001,0.5\n')).toEqual([{ f0: 10000000000000001n, f1: 0.5 }])
    expect(await values('10000000000000001\n0.5\n')).toEqual([{ f0: '10000000000000001' }, { f0: '0.5' }])
    expect(await values('2024-01-15,007,12E345,3i\n2024-01-16,8,1E2,4i')).toMatchObject([
      { f0: '2024-01-15', f1: '007', f2: '12E345', f3: '3i' },
      { f1: '8' },
    ])
  })

  test('a late row changes the type, never a value', async () => {
    const { warnings, onWarning } = listener()
    const table = await read(`id,x\n${'1.50,2\n'.repeat(400_000)}é,3\n`, { onWarning })
    expect([table.get(399_999), table.get(400_000)]).toEqual([
      { id: '1.50', x: 2 },
      { id: 'é', x: 3 },
    ])
    expect(warnings).toEqual([expect.stringContaining('line 400002 has "é"')])
  })

  test('a type that is given overrides the guess, and is checked', async () => {
    expect(await values('007,2\n', { dtype: 'int16' })).toEqual([[7, 2]])
    expect(await values('a,b\n1.0,2\n', { dtype: 'string' })).toEqual([['1.0', '2']])
    expect(await values('1970-01-02,1,2,true\n', { dtype: 'day:M8[D],pos:2f4,on:bool' })).toEqual([
      { day: 1n, pos: [1, 2], on: true },
    ])
    await expect(read('1\n2.5\n', { dtype: 'int32' })).rejects.toThrow(
      failure('lossy', /line 2, column 1, has "2.5"/),
    )
    await expect(read('1\n300\n', { dtype: 'uint8' })).rejects.toThrow(failure('lossy', /300/))
  })

  test('an empty row within the table is kept, and so is a column that fills late', async () => {
    expect(await values('a,b\n1,2\n,\n3,4\n')).toEqual([
      [1, 2],
      [Number.NaN, Number.NaN],
      [3, 4],
    ])
    expect((await read(`${'1,2,\n'.repeat(30_000)}1,2,3\n`)).slice('-2:, 2').toArray()).toEqual([
      Number.NaN,
      3,
    ])
    expect(await values('a b\nx 2 3\ny 5 6\n', { header: true })).toEqual([
      { f0: 'x', a: 2, b: 3 },
      { f0: 'y', a: 5, b: 6 },
    ])
  })

  test('a lone quote between tabs swallows no rows', async () => {
    expect(await values('size\tn\n"\t1\n5"\t2\n"\t3\n')).toEqual([
      { size: '"', n: 1 },
      { size: '5"', n: 2 },
      { size: '"', n: 3 },
    ])
  })

  test('quoted line breaks survive the edges of segments', async () => {
    const table = await read(`n,note\r\n${'1,"a\r\n""b"""\r\n'.repeat(200_000)}`)
    expect([table.size, new Set(table.field('note').data)]).toEqual([200_000, new Set(['a\n"b"'])])
  })
})

test.each([
  ['a,b\n1,2\n3,4\n5\n', /line 4 has 1 cells.*`delimiter/, undefined],
  [
    '1,?,3\n4,5,6\n7,8,9\n',
    /line 1 has both.*`header: false`/,
    [
      { header: true },
      [
        [4, 5, 6],
        [7, 8, 9],
      ],
    ],
  ],
  ['x\ty\n1,234\t2\n', /line 2 has "1,234".*`decimal/, [{ decimal: ',' }, [[1.234, 2]]]],
  ['x\n1,5\n2,25\n', /line 1 may be the header.*`decimal/, [{ decimal: ',' }, [[1.5], [2.25]]]],
  [
    'a,1\nb,2,3\nc,4,5\n',
    /line 1 has 2 cells.*`skipRows: 1`/,
    [
      { skipRows: 1 },
      [
        { f0: 'b', f1: 2, f2: 3 },
        { f0: 'c', f1: 4, f2: 5 },
      ],
    ],
  ],
  [
    '1\t2\t3\n4\t5\t6\n"\t"\t7\n',
    /line 3 has 2 cells.*`quotes: false`/,
    [
      { quotes: false, dtype: 'U1' },
      [
        ['1', '2', '3'],
        ['4', '5', '6'],
        ['"', '"', '7'],
      ],
    ],
  ],
  [
    Buffer.from('a\n\xc3\xa9\n\xe9\n', 'latin1'),
    /`encoding`/,
    [{ encoding: 'latin1', header: true }, [{ a: 'Ã©' }, { a: 'é' }]],
  ],
])('%j is refused with the flag that settles it', async (text, message, settled) => {
  await expect(read(text)).rejects.toThrow(failure('corrupt', message))
  if (settled) expect(await values(text, settled[0])).toEqual(settled[1])
})

test('a table with no telling name is known by its content', async () => {
  expect([(await open(Buffer.from('1\t2\n'))).format, (await open(Buffer.from('1 2\n'))).format]).toEqual([
    'tsv',
    'csv',
  ])
})

describe('writing', () => {
  test('takes the shortest digits of each type', async () => {
    expect(await written([[0.1, -0, Number.NaN, -Infinity, 2 ** 60, 1e-7]])).toBe(
      '0.1,-0,NaN,-Inf,1.152921504606847e+18,1e-7\n',
    )
    expect(await written(array([0.1, 16777216], { dtype: 'float32' }))).toBe('0.1\n16777216\n')
  })

  test('names columns after fields, arrays or the attribute, which follows a slice', async () => {
    expect(
      await written(array([{ t: 1n, pos: [1, 2] }], { dtype: 't:M8[D],pos:2u1' }), { format: 'tsv' }),
    ).toBe('t\tpos_0\tpos_1\n1970-01-02\t1\t2\n')
    expect(await written({ T: { x: [[1, 2]], name: ['a', 'b'] } })).toBe('x,name\n1,a\n2,b\n')
    const path = scratchFolder()('out.csv')
    await convert(fixture('text/savetxt-header.csv'), path, { slice: ':, ::-2', ...quiet })
    expect((await loadArray(path)).attrs.columns).toEqual(['d', 'b'])
    await expect(written({ a: [1], b: [1, 2] })).rejects.toThrow(failure('usage', /a \[1\], b \[2\].*`var`/))
    await expect(written([[[1]]])).rejects.toThrow(failure('unsupported', /`slice` or `reshape`/))
  })

  test('guards formulas unless told not to', async () => {
    const { warnings, onWarning } = listener()
    expect(await written([['=1+1', '-5', '@x', 'a"b']], { onWarning })).toBe(`'=1+1,-5,'@x,"a""b"\n`)
    expect(warnings).toEqual([expect.stringContaining('`formulaGuard: false`')])
    expect(await written(['=1+1'], { formulaGuard: false })).toBe('=1+1\n')
  })
})
