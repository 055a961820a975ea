import { array } from 'ndfile'
import { expect, test } from 'vitest'

const cube = array(new Float64Array(24), { shape: [2, 3, 4], dims: ['t', 'y', 'x'] })

test.each([
  ['slice', cube.slice('0, ::-1'), ['y', 'x']],
  ['pick', cube.pick(null, 1), ['t', 'x']],
  ['a single element', cube.pick(0, 0, 0), undefined],
  ['T', cube.T, ['x', 'y', 't']],
  ['transpose', cube.transpose(1, 0), ['y', 't', 'x']],
  ['copy and cast', cube.copy('F').astype('complex64').imag, ['t', 'y', 'x']],
  ['merged axes', cube.reshape(2, 12), ['t', null]],
  ['an added axis', cube.reshape(1, 2, 3, 4), [null, 't', 'y', 'x']],
  ['lengths that only look alike', cube.reshape(4, 3, 2), undefined],
  ['a field', array([{ p: [1, 2] }], { dtype: 'p:2i2', dims: ['row'] }).field('p'), ['row', null]],
])('dims after %s', (_, result, dims) => {
  expect(result.dims).toEqual(dims)
})

test('dims must fit the shape', () => {
  expect(() => array([1, 2], { dims: ['a', 'b'] })).toThrow(/for each of the 1 axes/)
})
