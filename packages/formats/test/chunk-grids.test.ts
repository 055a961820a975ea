// The geometry of chunks, against loops over single elements.
import { readFileSync } from 'node:fs'
import { indicesOf, opaqueType, sizeOf } from '@ndfile/core'
import fc from 'fast-check'
import { array, convert, save } from 'ndfile'
import { afterEach, expect, test, vi } from 'vitest'
import { scratchFolder } from '../../../test/support/files'
import { bytesSource } from '../src/base/source'
import { blocksOf } from '../src/ops/blocks'
import { encodedChunks, onGrid } from '../src/ops/chunks'
import { platform } from '../src/platform/node/platform'
import { chunkedVariable } from '../src/storage/chunked'
import { runCoding, runCodings } from '../src/storage/codecs/registry'

const scope = { own: (resource) => resource, checkAborted() {} }
const hex = (bytes) => Buffer.from(bytes).toString('hex')
const spanOf = (bytes, codecs = []) => ({
  source: bytesSource(bytes),
  offset: 0,
  length: bytes.length,
  codecs,
})
const isMissing = (cell) => cell.reduce((sum, index) => 3 * sum + index, 1) % 29 === 0

/** The elements at `indexOf` each place in a box. Beyond the array, and in missing chunks, they are zeros. */
function elements({ type, shape, chunks, layout }, box, indexOf) {
  const bytes = []
  for (const place of indicesOf(box, layout)) {
    const index = place.map(indexOf)
    const isZero =
      index.some((i, axis) => i >= shape[axis]) ||
      isMissing(index.map((i, axis) => Math.floor(i / chunks[axis])))
    const number = index.reduce((sum, i) => 31 * sum + i, 7)
    for (let byte = 0; byte < type.itemSize; byte++) bytes.push(isZero ? 0 : (number * (byte + 1)) % 251)
  }
  return Uint8Array.from(bytes)
}

function variableOf(array) {
  const { type, shape, chunks, cutsEdges } = array
  const steps = [{ name: 'shuffle', itemSize: type.itemSize }]
  async function locate(cell) {
    const box = chunks.map((length, axis) =>
      cutsEdges ? Math.min(length, shape[axis] - cell[axis] * length) : length,
    )
    const bytes = elements(array, box, (i, axis) => cell[axis] * chunks[axis] + i)
    return isMissing(cell) ? undefined : spanOf(await runCoding({ steps }, bytes), steps)
  }
  return chunkedVariable({ ...array, locate })
}

const upTo = (max) => fc.integer({ min: 1, max })
const axes = fc.record({
  length: upTo(13),
  chunk: upTo(5),
  other: upTo(6),
  skip: fc.nat(4),
  step: fc.constantFrom(1, 1, 2, 7),
})
const cases = fc
  .tuple(
    fc.array(axes, { minLength: 1, maxLength: 3 }),
    fc.constantFrom(1, 2, 12),
    fc.constantFrom('C', 'F'),
    fc.boolean(),
  )
  .map(([all, itemSize, layout, cutsEdges]) => ({
    array: {
      type: opaqueType(itemSize),
      shape: all.map(({ length }) => length),
      chunks: all.map(({ chunk }) => chunk),
      layout,
      cutsEdges,
    },
    grid: all.map(({ other }) => other),
    region: all.map(({ length, skip, step }) => ({
      start: skip % length,
      step,
      count: Math.ceil((length - (skip % length)) / step),
    })),
  }))

afterEach(() => vi.restoreAllMocks())

test('any region of any grid is read', () =>
  fc.assert(
    fc.asyncProperty(cases, async ({ array, region }) => {
      const expected = elements(
        array,
        region.map(({ count }) => count),
        (i, axis) => region[axis].start + i * region[axis].step,
      )
      expect(hex(await variableOf(array).read(region))).toBe(hex(expected))
    }),
    { seed: 1, numRuns: 300 },
  ))

test('a read of several batches hands over all of its bytes once, in order, and only when they are whole', async () => {
  const several = cases
    .filter(({ array }) => array.shape.length === 3)
    .map(({ array, region }) => ({
      array: { ...array, shape: array.shape.map((length) => length + 20) },
      region: region.map(({ start, count }) => ({ start, step: 1, count: count + 20 })),
    }))
  let most = 0
  await fc.assert(
    fc.asyncProperty(several, async ({ array, region }) => {
      const shape = region.map(({ count }) => count)
      const runs = []
      const target = new Uint8Array(sizeOf(shape) * array.type.itemSize)
      await variableOf(array).read.into(target, region, (run) => runs.push(hex(run)))
      most = Math.max(most, runs.length)
      expect(runs.join('') === hex(elements(array, shape, (i, axis) => region[axis].start + i))).toBe(true)
    }),
    { seed: 1, numRuns: 12 },
  )
  expect(most).toBeGreaterThan(2)
})

test('any variable is cut into any grid', () =>
  fc.assert(
    fc.asyncProperty(cases, async ({ array, grid }) => {
      const seen = []
      for await (const { cell, bytes } of encodedChunks(variableOf(array), grid, [], scope)) {
        seen.push(cell.join())
        if (hex(bytes) !== hex(elements(array, grid, (i, axis) => cell[axis] * grid[axis] + i))) return false
      }
      const count = sizeOf(grid.map((length, axis) => Math.ceil(array.shape[axis] / length)))
      expect([seen.length, new Set(seen).size]).toEqual([count, count])
    }),
    { seed: 1, numRuns: 100 },
  ))

test('chunks of one batch keep their bytes where the last step only checks them', async () => {
  const steps = [{ name: 'fletcher32' }, { name: 'zlib', wrapper: 'zlib', level: 1 }]
  const inputs = [1, 2, 3].map((value) => new Uint8Array(10).fill(value))
  const encoded = await runCodings(
    inputs.map(() => ({ steps })),
    inputs,
  )
  expect(
    await runCodings(
      inputs.map(() => ({ steps, size: 10 })),
      encoded,
    ),
  ).toEqual(inputs)
})

test.each([
  [true, 8],
  [false, 1],
])('where lookups are apart (%s), %i are under way at once', async (locatesApart, expected) => {
  let [waiting, most] = [0, 0]
  async function locate([index]) {
    most = Math.max(most, ++waiting)
    await new Promise((resume) => setTimeout(resume, index % 3))
    waiting--
    return spanOf(Uint8Array.of(index))
  }
  const variable = chunkedVariable({
    type: opaqueType(1),
    shape: [20],
    chunks: [1],
    layout: 'C',
    locatesApart,
    locate,
  })
  expect([...(await variable.read([{ start: 0, step: 1, count: 20 }]))]).toEqual([...Array(20).keys()])
  expect(most).toBe(expected)
})

test.each([
  ['the same tiles', [1024, 1024], [1024, 1024], 'parallel', false],
  ['tiles that hold whole ones', [512, 256], [1024, 1024], 'parallel', false],
  ['parts of tiles', [1024, 1024], [512, 256], 'parallel', false],
  ['tiles that cut across', [1000, 1000], [1024, 1024], 'parallel', true],
  ['tiles from a stream', [1024, 1024], [1024, 1024], 'sequential', true],
  ['columns from rows', [1, 2 ** 16], [2 ** 11, 1], 'parallel', true],
])('%s need a scratch file or not', async (_, own, wanted, access, isStaged) => {
  vi.spyOn(platform, 'createScratch').mockImplementation(() => {
    throw new Error('staged')
  })
  const header = { type: opaqueType(1), shape: [2 ** 11, 2 ** 16], layout: 'C', chunks: own }
  const source = { ...chunkedVariable({ ...header, locate: () => undefined }), access }
  const blocks = blocksOf(onGrid(source, wanted, scope))
  expect(
    await blocks.next().then(
      () => 'direct',
      ({ message }) => message,
    ),
  ).toBe(isStaged ? 'staged' : 'direct')
  await blocks.return()
})

test('blocks that take turns in a few buffers all reach the file', async () => {
  const at = scratchFolder()
  const data = Int32Array.from({ length: 2 ** 23 }, (_, i) => i >> 6)
  await save(at('x.npy'), array(data, { shape: [2 ** 11, 2 ** 12] }))
  await convert(at('x.npy'), at('x.h5'), { compress: true, chunks: [64, 100] })
  await convert(at('x.h5'), at('x.zarr'), { chunks: [128, 200] })
  await convert(at('x.zarr'), at('x.mat'), { to: 'mat73', compress: true })
  await convert(at('x.mat'), at('y.npy'), { outLayout: 'C' })
  expect(readFileSync(at('y.npy')).equals(readFileSync(at('x.npy')))).toBe(true)
})
