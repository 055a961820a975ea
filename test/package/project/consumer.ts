// A user's program: compiled and run in a folder where the package has been installed.
import assert from 'node:assert/strict'
import { array, load, loadArray, NDArray, save, toNdarray } from 'ndfile'
import { array as coreArray } from 'ndfile/core'

await save('made.npz', { x: array([[1, 2]], { dtype: 'int16' }) }, { compress: true })
const x = await loadArray('made.npz', { as: 'float64' })
const data: Float64Array = x.data
// @ts-expect-error the elements are numbers
const text: string = x.get(0, 0)

assert.deepEqual([[...data], text, toNdarray(x).get(0, 1)], [[1, 2], 1, 2])
assert.ok((await load('made.npz')).x instanceof NDArray && coreArray([1]) instanceof NDArray)
console.log('works')
