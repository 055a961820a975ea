const fs = require('node:fs')
const ndfile = require('ndfile')
const workout = require('./workout.cjs')

test('does the work', async () => {
  const found = await workout(ndfile, require('ndfile/core'))
  fs.writeFileSync('found.json', JSON.stringify(found))
}, 120_000)

test("gives values of the test's own realm", async () => {
  await ndfile.save('realm.h5', { x: Float32Array.of(1.5), text: ['a', 'b'] })
  const { x, text } = await ndfile.load('realm.h5')
  expect([x.data, x.shape, text.data]).toStrictEqual([Float32Array.of(1.5), [1], ['a', 'b']])
}, 120_000)

test("takes values of Node's realm", () => {
  const [wide, date] = structuredClone([BigInt64Array.of(2n ** 53n + 1n, 1n), new Date(5)])
  expect(wide).not.toBeInstanceOf(BigInt64Array)
  expect(() => ndfile.array(wide).astype('float64')).toThrow(ndfile.NdfileError)
  expect(ndfile.array(wide).data).toStrictEqual(BigInt64Array.of(2n ** 53n + 1n, 1n))
  expect(ndfile.array([date]).get(0)).toBe(5n)
})
