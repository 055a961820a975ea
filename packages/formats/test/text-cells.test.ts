import { loadArray } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { fixture, listener } from '../../../test/support/files'

async function read(text, options = {}) {
  const { warnings, onWarning } = listener()
  const table = await loadArray(Buffer.from(text), { from: 'csv', onWarning, ...options })
  return { table, values: table.toArray().flat(), warnings: warnings.join('\n') }
}

describe('thousands', () => {
  test.each([
    ['t;p\n0,5;1.200,5\n1,5;13,75\n', {}, [0.5, 1200.5, 1.5, 13.75]],
    ['t,p\n1,"1,200.5"\n2,"3,000"\n', {}, [1, 1200.5, 2, 3000]],
    ['t;p\n1;1\xa0200,5\n2;-3 000\n', {}, [1, 1200.5, 2, -3000]],
    ['p\n1,200\n12,34,567\n7\n', { thousands: ',' }, [1200, 1234567, 7]],
    ['t;p\n0,5;1.200\n', { thousands: '.' }, [0.5, 1200]],
    ['p\n1 200\n3 000\n', { thousands: 'space' }, [1200, 3000]],
  ])('%j with %j', async (text, options, expected) => {
    expect((await read(text, options)).values).toEqual(expected)
  })

  test('one mark before three digits is in doubt', async () => {
    await expect(read('t\tp\n1\t1,200\n')).rejects.toThrow(failure('corrupt', /"1,200".*`thousands/))
    expect((await read('t;p\n1;1,200\n')).warnings).toContain('`thousands')
    expect((await read('t,p\n0.5,"1,200"\n')).warnings).toContain('`thousands')
  })

  test('a mark out of place leaves the cell as text', async () => {
    expect(
      (await read('p\tq\n1,200\t1\n1,25\t2\n3\t3\n', { thousands: ',', header: true })).values[1].p,
    ).toBe('1,25')
  })
})

describe('widths', () => {
  test('are named where numbers may touch', async () => {
    const { warnings, onWarning } = listener()
    await loadArray(fixture('text/touching.txt'), { onWarning })
    expect(warnings).toEqual([expect.stringMatching(/"1.500-100".*`widths`/)])
  })

  test('count characters, and keep empty cells', async () => {
    expect((await read('name  x\nZoë B12\n\nAl\nCy    3\n', { widths: [5, 2] })).values).toEqual([
      { name: 'Zoë B', x: 12 },
      { name: 'Al', x: Number.NaN },
      { name: 'Cy', x: 3 },
    ])
  })

  test('must cover the line', async () => {
    await expect(read('1122\n3344\n556677\n8899\n', { widths: '2,2' })).rejects.toThrow(
      failure('corrupt', /line 3.*`widths`/),
    )
    await expect(read('1122\n334455\n', { widths: '2,x' })).rejects.toThrow(failure('usage', /widths/))
  })
})

describe('dates', () => {
  const column = (...cells) => `when;n\n${cells.map((cell) => `${cell};1\n`).join('')}`

  test.each([
    [['2024-01-02', '2024/1/3'], true, 'D', ['2024-01-02', '2024-01-03']],
    [['02/01/2024', '13/01/2024'], true, 'D', ['2024-01-02', '2024-01-13']],
    [['02.01.24', '03.01.99'], 'dmy', 'D', ['2024-01-02', '1999-01-03']],
    [['2/1/2024 12:05 AM', '2/1/2024 1:05:09 PM'], 'mdy', 's', ['2024-02-01T00:05Z', '2024-02-01T13:05:09Z']],
    [['31 Jan 2024', 'March 5, 2024'], true, 'D', ['2024-01-31', '2024-03-05']],
    [['2024-01-02', '2024-01-02T03:04:05.25+02:00'], 'iso', 'ms', ['2024-01-02', '2024-01-02T01:04:05.250Z']],
  ])('%j with %j', async (cells, dates, unit, expected) => {
    const { table, values } = await read(column(...cells), { dates })
    const milliseconds = { D: 86_400_000, s: 1000, ms: 1 }[unit]
    expect(table.field('when').type).toMatchObject({ dtype: 'datetime64', unit })
    expect(values.map(({ when }) => Number(when) * milliseconds)).toEqual(expected.map(Date.parse))
  })

  test('a missing one is NaT', async () => {
    expect((await read(column('1970-01-02', 'NA'), { dates: true })).values.map(({ when }) => when)).toEqual([
      1n,
      -(2n ** 63n),
    ])
  })

  test.each([
    [['01/02/2024', '03/04/2024'], true, /line 2 has "01\/02\/2024".*`dates: 'dmy'` or `dates: 'mdy'`/],
    [['13/02/2024', '02/13/2024'], true, /line 3 has "02\/13\/2024"/],
    [['2023-02-28', '2023-02-29'], 'iso', /line 3 has "2023-02-29"/],
  ])('%j is refused', async (cells, dates, message) => {
    await expect(read(column(...cells), { dates })).rejects.toThrow(failure('corrupt', message))
  })
})

test.each([
  ['gbk', 'cec2b6c8', '温度'],
  ['shift_jis', '8c758cf58bad9378', '蛍光強度'],
  ['euc-kr', 'bfc2b5b5', '온도'],
])('%s is named as a possible encoding', async (encoding, hex, name) => {
  const text = Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from(',n\n1,2\n')])
  const said = await read(text).then(
    ({ warnings }) => warnings,
    ({ message }) => message,
  )
  expect(said).toMatch(new RegExp(`not UTF-8.*encoding.*${encoding}`))
  expect((await read(text, { encoding })).table.attrs.columns).toEqual([name, 'n'])
})
