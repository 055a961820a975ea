import { readFileSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { appendRows, convert, loadArray, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { fixture, listener, quiet, scratchFolder } from '../../../test/support/files'

async function read(text, options = {}) {
  const { warnings, onWarning } = listener()
  const table = await loadArray(Buffer.from(text), { from: 'csv', onWarning, ...options })
  return { values: table.toArray(), attrs: table.attrs, shape: table.shape, warnings: warnings.join('\n') }
}
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('')
const ramp = (count) => lines(count, (i) => `${i},${i / 4}`)

test.each([
  ['tektronix.csv', ['TIME', 'CH1', 'CH2'], undefined],
  ['rigol.csv', ['X', 'CH1', 'CH2'], ['Sequence', 'Volt', 'Volt']],
  ['keysight.csv', ['x-axis', '1', '2'], ['second', 'Volt', 'Volt']],
  ['labview.lvm', ['X_Value', 'Voltage', 'Voltage_0'], undefined],
  ['jasco.csv', undefined, undefined],
  ['ocean-optics.txt', undefined, undefined],
  ['lammps.dump', ['id', 'x', 'y'], undefined],
  ['lammps.log', ['Step', 'Temp', 'Press'], undefined],
  ['toa5.dat', undefined, ['TS', 'RN', 'Volts']],
])('%s has its names and units', async (name, columns, units) => {
  const { attrs } = await loadArray(fixture('text', name), quiet)
  expect([attrs.columns, attrs.units]).toEqual([columns, units])
})

describe('what stands around a table', () => {
  test('is reported with its lines, and kept', async () => {
    const { values, attrs, warnings } = await read(
      '>>Begin<<\n200.1\t5.5\n200.5\t6.5\n201.0\t7.25\n\n>>End<<\n',
    )
    expect([values.flat(), attrs]).toEqual([
      [200.1, 5.5, 200.5, 6.5, 201, 7.25],
      { preamble: '>>Begin<<', footer: '>>End<<' },
    ])
    expect(warnings).toMatch(/above the table.*line 1 .*\n.*below the table.*line 6 /)
  })

  test('may be as wide as the table, and longer than it and than the sample', async () => {
    for (const [settings, rows] of [
      [1, 2000],
      [6000, 50],
    ]) {
      const above = `Model,X1\n${lines(settings, (i) => `Setting ${i},${i}`)}`
      const { shape, attrs } = await read(`${above}\nTIME,CH1\n${ramp(rows)}`)
      expect([shape, attrs]).toEqual([[rows, 2], { columns: ['TIME', 'CH1'], preamble: above.trim() }])
    }
  })

  test('may be far below the sample', async () => {
    const { shape, warnings } = await read(`${ramp(100_000)}\n${lines(500, (i) => `Note ${i},${i}`)}`)
    expect(shape).toEqual([100_000, 2])
    expect(warnings).toContain('lines 100002 to 100501')
  })

  test('has no say in the delimiter', async () => {
    for (const title of ['# Logger export\n', 'Logger export, day 1\n', '']) {
      const { values } = await read(`${title}0\t1.5\t\n1\t\t20.5\n2\t1.5\t\n3\t\t20.5\n`)
      expect(values.map(String)).toEqual(['0,1.5,NaN', '1,NaN,20.5', '2,1.5,NaN', '3,NaN,20.5'])
    }
  })

  test('includes units, which follow their columns', async () => {
    const { values, attrs } = await read('stamp,T\nTS,degC\n2020-01-01,1.5\n2020-01-02,2.5\n')
    expect([values[1], attrs]).toEqual([{ stamp: '2020-01-02', T: 2.5 }, { units: ['TS', 'degC'] }])
    const path = scratchFolder()('out.h5')
    await convert(fixture('text/keysight.csv'), path, { slice: ':, 1::-1', ...quiet })
    expect((await loadArray(path)).attrs).toEqual({ columns: ['1', 'x-axis'], units: ['Volt', 'second'] })
  })
})

describe('no row of data is dropped', () => {
  test.each([
    ['a ragged row near the top', `1,2\n3\n${ramp(500)}`, /line 2 has 1 cells/],
    ['a remark in the middle', `${ramp(3)}paused\n${ramp(5000)}`, /line 4 has 1 cells/],
    ['a remark near the end', `${ramp(5000)}paused\n1,2\n`, /line 5001 has 1 cells/],
    ['a torn last line', '0,1.5,2.5\n1,1.6,2.6\n2,1.7', /line 3 .*`skipFooter: 1`/],
    ['a line of integers that is no count', `7\n${ramp(3)}`, /line 1 has 1 cells.*`skipRows: 1`/],
  ])('%s is an error', async (_, text, message) => {
    await expect(read(text)).rejects.toThrow(failure('corrupt', message))
  })

  test('unless skipFooter says so', async () => {
    for (const end of ['', '\r\n\r\n'])
      expect((await read(`0,1.5\r\n1,1.6\r\n2${end}`, { skipFooter: 1 })).values.flat()).toEqual([
        0, 1.5, 1, 1.6,
      ])
    await expect(read(`${ramp(3)}The end\n`, { skipFooter: 0 })).rejects.toThrow(failure('corrupt', /line 4/))
  })

  test('an odd value in the first or last row makes its column text', async () => {
    expect((await read(`x,y\nERR,1\n${ramp(9)}`)).shape).toEqual([10])
    expect((await read(`x,y\n${ramp(9)}9,ERR\n`)).shape).toEqual([10])
  })

  test('first rows with only a name are data', async () => {
    expect((await read('name,n\nAl,\nBo,\nCy,1\nDi,2\n')).values.map(({ name }) => name)).toEqual([
      'Al',
      'Bo',
      'Cy',
      'Di',
    ])
  })

  test('a total that is like the other rows stays, with a warning', async () => {
    const { shape, warnings } = await read('name,n\na,1\nb,2\nTotal,3\n')
    expect([shape, warnings]).toEqual([[3], expect.stringContaining('`skipFooter')])
  })

  test("LabVIEW's comments are a column where a row has one", async () => {
    const { values } = await read('X\tA\tComment\n0\t1.5\tstart\n1\t2.5\n2\t3.5\n3\t4.5\n')
    expect(values.map(({ A, Comment }) => `${A} ${Comment}`)).toEqual(['1.5 start', '2.5 ', '3.5 ', '4.5 '])
  })

  test('a file with digits is not empty in silence', async () => {
    expect((await read('a1,b2\n')).warnings).toContain('the table is empty')
  })
})

test('rows are appended below settings, and never below a footer or against a count', async () => {
  const path = scratchFolder()('log.csv')
  writeFileSync(path, `Model,X1\nPoints,3\n\nt,v\n${ramp(3)}# paused\n`)
  await appendRows(path, [[7, 8]])
  expect((await loadArray(path, quiet)).toArray().slice(2).flat()).toEqual([2, 0.5, 7, 8])
  for (const text of [`${ramp(9000)}End of data\n`, `${ramp(3)},\n`, `3\n${ramp(3)}`]) {
    writeFileSync(path, text)
    await expect(appendRows(path, [[7, 8]])).rejects.toThrow(failure('unsupported', /new rows would/))
    expect(readFileSync(path, 'utf8')).toBe(text)
  }
})

test('a table gives the same values in any surroundings and dialect, or is refused', async () => {
  const above = {
    title: () => ['Run 7, bench B; second try'],
    prose: () => ['Date: 2024-01-15 10:30', 'Scans to average: 10', 'Boxcar width: 0'],
    comments: () => ['# made by logger 2.1', '# 1 2 3'],
    settings: (join) => [join(['Model', 'X1']), join(['Points', '2000']), join(['Gain', '10']), ''],
    wide: (join, width) => [
      ...['Samples', 'Step'].map((key) => join([key, ...Array(width - 1).fill('5')])),
      '***End***',
    ],
    long: (join) => [...Array.from({ length: 400 }, (_, i) => join([`Key${i}`, `${i}`])), ''],
  }
  const below = {
    none: () => [],
    mark: () => ['>>>End<<<'],
    count: () => ['', '12 rows written'],
    comment: () => ['# done'],
    settings: (join) => ['', '[Info]', join(['Operator', 'AB']), join(['Cycles', '3'])],
  }
  const cases = fc.record({
    table: fc.integer({ min: 2, max: 5 }).chain((width) =>
      fc.array(
        fc.array(
          fc.integer({ min: -9999, max: 9999 }).map((n) => n / 4),
          { minLength: width, maxLength: width },
        ),
        { minLength: 3, maxLength: 30 },
      ),
    ),
    marks: fc.constantFrom(',.', ';.', ';,', '\t.', '\t,', ' .', '|.'),
    top: fc.shuffledSubarray(Object.keys(above), { maxLength: 3 }),
    bottom: fc.constantFrom(...Object.keys(below)),
    headerLines: fc.nat(2),
    newline: fc.constantFrom('\n', '\r\n', '\r'),
    isRagged: fc.integer({ min: 0, max: 4 }).map((n) => n === 2),
  })
  let refused = 0
  for (const dress of fc.sample(cases, { seed: 14, numRuns: 400 })) {
    const { table, marks, top, bottom, headerLines, newline, isRagged } = dress
    const width = table[0].length
    const join = (cells) => cells.join(marks[0])
    const rows = table.map((row) => join(row.map((value) => value.toFixed(2).replace('.', marks[1]))))
    if (isRagged) rows.splice(2, 0, join(Array(width + 1).fill('1')))
    const text = [
      ...top.flatMap((name) => above[name](join, width)),
      ...[['t', 'a', 'b', 'c', 'd'], Array(5).fill('[mV]')]
        .slice(0, headerLines)
        .map((cells) => join(cells.slice(0, width))),
      ...rows,
      ...below[bottom](join),
    ].join(newline)
    const result = await read(text).catch((error) => error)
    if (isRagged || result instanceof Error)
      expect(result, text.slice(-600)).toEqual(failure('corrupt', /line \d+/))
    else expect(result.values, text.slice(-600)).toEqual(table)
    if (!isRagged && result instanceof Error) refused++
  }
  // Refusing them all would be no reader.
  expect(refused).toBeLessThan(8)
})

describe('a small table keeps its rows and columns', () => {
  test.each([
    ['25.5;\n;m\n', {}, 2],
    ['4\t\n29\t\n\t\n\t36\n', {}, 4],
    ['name,val\n62,\n,\n,53\n', { header: true }, 3],
    ['name;val;qq\nred car;;\n;;\n;73;28.5\nred car;32;\n', {}, 4],
    ['name\tval\nred car\t\n\t\nann\t16\nx\t\n\t35\n', {}, 5],
  ])('%j, whose cells are mostly empty', async (text, options, rows) => {
    const { shape, attrs } = await read(text, options)
    expect([shape[0], attrs.preamble, attrs.footer]).toEqual([rows, undefined, undefined])
  })

  test.each([
    ['name\tval\tqq\nItem 4\t\tm\n', { header: true }, { name: 'Item 4', val: Number.NaN, qq: 'm' }],
    ['Item 1\t1.5\nItem 2\t2.5\n', { from: 'tsv' }, { f0: 'Item 1', f1: 1.5 }],
    [`name\tv\n${lines(40, (i) => `Item ${i}\t0.5`)}`, {}, { name: 'Item 0', v: 0.5 }],
  ])('where a label between tabs ends in a number (%#)', async (text, options, first) => {
    expect((await read(text, options)).values[0]).toEqual(first)
  })
})

test('a comment that could be a labelled row is reported', async () => {
  const { warnings } = await read('item,v\nheight,1\n% fat,2\n# checked, twice\nweight,3\n')
  expect(warnings).toMatch(/comment mark.*lines: 3$/)
})

test('a NUL in a cell is written so that it reads back', async () => {
  const path = scratchFolder()('nul.csv')
  await save(path, { label: ['a\0b', 'c"\0d'], v: [1, 2] })
  expect(readFileSync(path, 'utf8')).toBe('label,v\n"a\0b",1\n"c""\0d",2\n')
  expect((await loadArray(path)).toArray().map(({ label }) => label)).toEqual(['a\0b', 'c"\0d'])
  await expect(read('label,v\n"a",1\n\0\0\0')).rejects.toThrow(failure('unknown-format', /NUL/))
})
