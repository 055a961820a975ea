import { writeFileSync } from 'node:fs'
import { array, convert, encode, loadArray, save } from 'ndfile'
import { expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { listener, scratchFolder } from '../../../test/support/files'

async function joined(inputs, options) {
  const path = scratchFolder()('out.h5')
  await convert(inputs, path, options)
  return loadArray(path)
}

const npy = (value) => encode(value, { format: 'npy', onWarning() {} })

test('stacks and concatenates inputs of any layout, in a type that holds them all', async () => {
  const inputs = [
    await npy(
      array(
        [
          [1, 2],
          [3, 4],
        ],
        { dtype: 'i2', layout: 'F' },
      ),
    ),
    await npy(
      array(
        [
          [5.5, 6],
          [7, 8],
        ],
        { dtype: '>f4' },
      ),
    ),
  ]
  const stacked = await joined(inputs, { stack: true })
  expect([stacked.dtype, stacked.toArray()]).toEqual([
    'float32',
    [
      [
        [1, 2],
        [3, 4],
      ],
      [
        [5.5, 6],
        [7, 8],
      ],
    ],
  ])
  expect((await joined(inputs, { concat: true, slice: ':, 0' })).toArray()).toEqual([1, 3, 5.5, 7])
})

test('joins the arrays of one file', async () => {
  expect((await joined(await npy({ a: [1, 2], b: [3, 4], c: [5, 6] }), { stack: true })).shape).toEqual([
    3, 2,
  ])
})

test('joins many tables, widening their text, with few files open', async () => {
  const at = scratchFolder()
  const paths = Array.from({ length: 30 }, (_, i) => at(`${i}.csv`))
  for (const [i, path] of paths.entries())
    writeFileSync(path, `name,n\n${i === 7 ? '' : `${'x'.repeat(i + 1)},${i}\n`}y,0\n`)
  const table = await joined(paths, { concat: true })
  expect([table.size, table.get(57)]).toEqual([59, { name: 'x'.repeat(30), n: 29 }])
})

test('keeps the attributes that all have, and names the input that does not fit', async () => {
  const at = scratchFolder()
  const { warnings, onWarning } = listener()
  for (const n of [1, 2]) await save(at(`${n}.h5`), array([n], { attrs: { units: 'm', n } }))
  expect((await joined([at('1.h5'), at('2.h5')], { stack: true, onWarning })).attrs).toEqual({ units: 'm' })
  expect(warnings).toEqual([expect.stringMatching(/differ.*: n$/)])
  await expect(joined([at('1.h5'), await npy([1, 2])], { stack: true })).rejects.toThrow(
    failure('corrupt', /1.h5: arr_0 is float64 \[1\].*float64 \[2\]/),
  )
  await expect(joined([at('1.h5'), await npy([1n])], { stack: true })).rejects.toThrow(
    failure('corrupt', /`as`/),
  )
})
