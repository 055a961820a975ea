/** Tables of many segments, and the places where they are scanned. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadArray, open } from 'ndfile'
import { expect, test } from 'vitest'
import { quiet, ROOT, scratchFolder } from '../../../test/support/files'
import { start } from '../../../test/support/processes'

const read = (text, options) => loadArray(Buffer.from(text), { ...quiet, from: 'csv', ...options })
const firstDifference = (found, expected) => expected.findIndex((value, i) => !Object.is(value, found[i]))

/** Runs a program that has `loadArray`, and gives what it prints. */
async function printedBy(program) {
  const source = `const { loadArray } = await import('${join(ROOT, 'dist/index.js')}')\n${program}`
  const { status, stdout, stderr } = await start(process.execPath, ['--input-type=module', '-e', source])
    .ended
  expect([status, stderr]).toEqual([0, ''])
  return JSON.parse(stdout)
}

test('quoted line breaks at the edges of segments', async () => {
  const notes = Array.from({ length: 30_000 }, (_, i) => `é "${i}"${'\n1,2'.repeat(20)}`)
  const text = `n,note\n${notes.map((note, i) => `${i},"${note.replaceAll('"', '""')}"\n`).join('')}`
  expect(firstDifference((await read(text)).field('note').toArray(), notes)).toBe(-1)
  await expect(read(`${text}1,a,b\n${'1,a\n'.repeat(2000)}`)).rejects.toThrow('line 630002 has 3 cells')
})

test('a row longer than a segment', async () => {
  const note = 'x'.repeat(2 ** 20)
  const table = await read(`${'1,a\n'.repeat(3)}2,${note}\n3,b\n`, { header: false, skipRows: 0 })
  expect(
    table
      .field('f1')
      .toArray()
      .map(({ length }) => length),
  ).toEqual([1, 1, 1, note.length, 1])
})

test('dates beside one long cell, read in any order', async () => {
  const lines = Array.from({ length: 3000 }, (_, i) => `2024-01-31,${i},${'x'.repeat(i === 9 ? 2000 : 1)}\n`)
  const file = await open(Buffer.from(`day,n,note\n${lines.join('')}`), { from: 'csv', dates: true })
  const variable = await file.variable()
  const numbers = async (slice) => (await variable.read({ slice })).field('n').toArray()
  expect([await numbers('2998:'), await numbers('::1400')]).toEqual([
    [2998, 2999],
    [0, 1400, 2800],
  ])
  expect(firstDifference(await numbers(':'), [...lines.keys()])).toBe(-1)
  await file.close()
})

test('more cells than bytes', async () => {
  const { data, shape } = await read('1\n'.repeat(20_000), { widths: Array(40).fill(1), dtype: 'float64' })
  expect([shape[0], data.filter((value) => value === 1).length]).toEqual([20_000, 20_000])
})

test.each([
  ['9223372036854775807', '-9223372036854775808', 'int64'],
  ['9223372036854775000', '-1', 'int64'],
  ['9223372036854775809', '1', 'uint64'],
  ['18446744073709551615', '0', 'uint64'],
  ['9223372036854775809', '-1', 'string'],
  ['-9223372036854775809', '1', 'string'],
  ['18446744073709551617', '1', 'string'],
])('%s beside %s is %s', async (a, b, dtype) => {
  const column = (await read(`n,x\n${a},0.5\n${b},0.5\n`)).field('n')
  expect([column.dtype, column.toArray().map(String)]).toEqual([dtype, [a, b]])
})

test('without WebAssembly', async () => {
  const rows = [
    ['-1700000000123456789', '1.2345678901234567e-200', 'naïve 😀'],
    ['7', '-0.100000000000000005551115123126', '"a ""b"""'],
    ['-12345678', '123456789.25', 'c'],
  ]
  const printed = await printedBy(`
    globalThis.WebAssembly = undefined
    const table = await loadArray(Buffer.from(${JSON.stringify(`${rows.join('\n')}\n`)}), { from: 'csv' })
    console.log(JSON.stringify(['f0', 'f1', 'f2'].map((name) => table.field(name).toArray().map(String))))`)
  expect(printed).toEqual([
    rows.map(([integer]) => integer),
    rows.map(([, real]) => String(Number(real))),
    ['naïve 😀', 'a "b"', 'c'],
  ])
})

test('threads share a large table, and lines keep their numbers', async () => {
  const path = scratchFolder()('large.csv')
  const rows = 2 ** 20
  const line = (i) => `${i === rows - 5000 ? '#' : ''}${i},${(i / 8).toExponential(18)},"é${i % 7}"\n`
  writeFileSync(path, Array.from({ length: rows }, (_, i) => line(i)).join(''))
  const { answers, wrong, warning } = await printedBy(`
    const seen = { started: 0, ended: 0, answers: 0, wrong: 0 }
    process.on('worker', (worker) => {
      seen.started++
      worker.on('message', ({ parcel }) => parcel && seen.answers++).on('exit', () => seen.ended++)
    })
    do {
      const table = await loadArray('${path}', { onWarning: (message) => { seen.warning = message } })
      const view = new DataView(table.data.buffer)
      for (let i = 0, at = 0; i < ${rows}; i++) {
        if (i === ${rows - 5000}) continue
        if (view.getFloat64(at + 8, true) !== i / 8 || view.getInt32(at + 20, true) !== 48 + (i % 7)) seen.wrong++
        at += 24
      }
    } while (seen.started > seen.ended && seen.answers === 0)
    console.log(JSON.stringify(seen))`)
  expect([answers > 0, wrong]).toEqual([true, 0])
  expect(warning).toContain(`their lines: ${rows - 4999}`)
})

test.each([{}, { dates: true }])('one long cell does not hold up the other columns: %o', async (options) => {
  const rows = Array.from(
    { length: 20_000 },
    (_, i) => `${i},2024-01-01,${i === 9 ? 'z'.repeat(160_000) : 'x'},${i / 2}`,
  )
  const bytes = new TextEncoder().encode(`n,day,note,half\n${rows.join('\n')}\n`)
  const column = (name, slice?) => loadArray(bytes, { from: 'csv', name, slice, ...options })
  expect([...(await column('half')).data]).toEqual(rows.map((_, i) => i / 2))
  expect([...(await column('n', '19990::5')).data].map(Number)).toEqual([19_990, 19_995])
  expect((await column('note', '8:10')).toArray()).toEqual(['x', 'z'.repeat(160_000)])
})
