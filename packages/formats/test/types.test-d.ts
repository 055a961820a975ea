import type { NdArray } from 'ndarray'
import ops from 'ndarray-ops'
import {
  array,
  type Complex,
  encode,
  fromNdarray,
  isList,
  isStruct,
  type List,
  type Loaded,
  load,
  loadArray,
  loadSparse,
  NDArray,
  open,
  type Schema,
  type Struct,
  save,
  toNdarray,
} from 'ndfile'
import { expectTypeOf, test } from 'vitest'

test('a check of dtype narrows data and get', async () => {
  const x = await loadArray('x.npy')
  if (x.dtype === 'int64') expectTypeOf(x.data).toEqualTypeOf<BigInt64Array>()
  if (x.dtype === 'int64') expectTypeOf(x.get(0)).toEqualTypeOf<bigint>()
  if (x.dtype === 'bool') expectTypeOf(x.slice('::2').get(0)).toEqualTypeOf<boolean>()
  if (x.dtype === 'complex64') expectTypeOf(x.get(0)).toEqualTypeOf<Complex>()
  if (x.dtype === 'complex64') expectTypeOf(x.real.dtype).toEqualTypeOf<'float32'>()
  if (x.dtype === 'datetime64') expectTypeOf(x.type.unit).toEqualTypeOf<string>()
  const sparse = await loadSparse('x.npz')
  if (sparse.dtype === 'float64') expectTypeOf(sparse.toDense().data).toEqualTypeOf<Float64Array>()
})

test('the type asked for is the type given', async () => {
  expectTypeOf(await loadArray('x.npy', { as: 'float64' })).toEqualTypeOf<NDArray<'float64'>>()
  expectTypeOf(await loadArray('x.npy', { as: '>i2' })).toEqualTypeOf<NDArray<'int16'>>()
  expectTypeOf((await loadArray('x.npy')).astype('t:f8,pos:3f4')).toEqualTypeOf<NDArray<'record'>>()
  const variable = await (await open('x.npy')).variable()
  for await (const block of variable.blocks({ as: 'float32' }))
    expectTypeOf(block.data).toEqualTypeOf<Float32Array>()
})

test('array infers its dtype', () => {
  expectTypeOf(array([[1, 2]])).toEqualTypeOf<NDArray<'float64'>>()
  expectTypeOf(array(['a'])).toEqualTypeOf<NDArray<'string'>>()
  expectTypeOf(array(new Int16Array(2), { shape: [2] })).toEqualTypeOf<NDArray<'int16'>>()
  expectTypeOf(array([1], { dtype: 'uint8' })).toEqualTypeOf<NDArray<'uint8'>>()
})

test('ndarray and ndarray-ops take arrays of numbers', () => {
  const a = array([1, 2], { dtype: 'int16' })
  expectTypeOf(ops.sum(a)).toEqualTypeOf<number>()
  ops.add(a, a.T, array([{ re: 1, im: 1 }]).real)
  // @ts-expect-error its `get` gives no number
  ops.sum(array([{ re: 1, im: 1 }]))
  expectTypeOf(toNdarray(a)).toEqualTypeOf<NdArray<Int16Array>>()
  expectTypeOf(fromNdarray(toNdarray(a))).toEqualTypeOf<NDArray<'int16'>>()
})

test('what load gives can be narrowed, and saved again', async () => {
  const run = await load('run.npz')
  if (run.x instanceof NDArray && run.x.dtype === 'float32')
    expectTypeOf(run.x.get(0)).toEqualTypeOf<number>()
  await save('out.npz', { ...run, meta: { gain: 2.5 } })
})

test('a schema gives the type of what is loaded', async () => {
  const run = await load('run.mat', {
    schema: {
      signal: 'float32(*,3)',
      labels: 'text(2)',
      t: 'number[]',
      ids: 'bigint[][]',
      meta: { ok: 'boolean', 'when?': 'Date', 'odd??': 'string' },
      events: [{ type: 'string', wave: 'complex64' }],
      pair: { 0: 'number', 1: ['int16'] },
    },
  })
  expectTypeOf(run).toEqualTypeOf<{
    signal: NDArray<'float32'>
    labels: NDArray<'string'>
    t: number[]
    ids: bigint[][]
    meta: { ok: boolean; when?: Date; 'odd?'?: string }
    events: { type: string; wave: NDArray<'complex64'> }[]
    pair: { 0: number; 1: NDArray<'int16'>[] }
  }>()
  await save('copy.mat', run)
  expectTypeOf(await load('m.npz', { schema: 'sparse' })).toEqualTypeOf(await loadSparse('m.npz'))
  expectTypeOf(await load('x.csv', { schema: [{ t: 'number' }] })).toEqualTypeOf<{ t: number }[]>()
})

test('a schema may be kept in a variable, or known only at run time', async () => {
  const schema = { rows: [{ t: 'number' }] } satisfies Schema
  expectTypeOf(await load('x.mat', { schema })).toEqualTypeOf<{ rows: { t: number }[] }>()
  expectTypeOf<Loaded<Schema>>().toEqualTypeOf<unknown>()
})

test('without a schema, guards narrow what load gives', async () => {
  expectTypeOf<Awaited<ReturnType<typeof load>>>().toEqualTypeOf<Struct>()
  const { x } = await load('run.mat', { squeeze: true })
  if (isStruct(x)) expectTypeOf(x).toEqualTypeOf<Struct>()
  if (isList(x)) expectTypeOf(x).toEqualTypeOf<List>()
})

test('an array gives plain values of its own type', async () => {
  const x = array([[1, 2]], { dtype: 'float32' })
  expectTypeOf(x.item()).toEqualTypeOf<number>()
  expectTypeOf(x.toArray(2)).toEqualTypeOf<number[][]>()
  expectTypeOf(x.toTypedArray()).toEqualTypeOf<Float32Array>()
  expectTypeOf([...x]).toEqualTypeOf<(number | NDArray<'float32'>)[]>()
  expectTypeOf((await loadArray('x.npy')).toArray(1)).toBeArray()
  const z = array([{ re: 1, im: 2 }])
  expectTypeOf(fromNdarray(structuredClone(z))).toEqualTypeOf<NDArray<'complex128'>>()
  expectTypeOf(await encode(x, { format: 'json' })).toEqualTypeOf<Uint8Array<ArrayBuffer>>()
})
