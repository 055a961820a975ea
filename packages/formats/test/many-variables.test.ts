import { readFileSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import { array, convert, encode, load, open, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { listener, quiet, scratchFolder } from '../../../test/support/files'
import { findObject } from '../src/format/zarr/json-members'
import { claimName } from '../src/tree/names'

/** More than a conversion holds in memory. */
const COUNT = 10_500

const numbered = (make, count = COUNT) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`x${i}`, make(i)]))

const vector = (i) => array(Float64Array.of(i, 0.5))

describe('of more variables than stay in memory', () => {
  test('each warning comes once, and counts each variable once', async () => {
    const at = scratchFolder()
    await save(
      at('in.npz'),
      numbered((i) => array([i, 1], { dtype: 'complex128' })),
    )
    const { warnings, onWarning } = listener()
    await convert(at('in.npz'), at('out.nc'), { onWarning })
    expect(warnings).toEqual([expect.stringMatching(`no complex numbers.*x11 and ${COUNT - 12} more$`)])
  })

  test('a warning from opening one is not repeated', async () => {
    const at = scratchFolder()
    await save(at('in.npz'), { label: array(['a']), ...numbered(vector) })
    const { warnings, onWarning } = listener()
    await convert(at('in.npz'), at('out.mat'), { as: 'float32', onWarning })
    expect(warnings.filter((warning) => warning.includes('label: stays'))).toHaveLength(1)
  })

  test('what a trial leaves out of a group stays out', async () => {
    const at = scratchFolder()
    const mixed = { kept: vector(1), lost: array(['\ud800'], { dtype: 'U1' }) }
    await save(at('in.npz'), { ...numbered(vector), mixed })
    await convert(at('in.npz'), at('out.h5'), { ...quiet, skipUnsupported: true })
    expect(Object.keys((await load(at('out.h5'), { var: 'mixed' })).mixed)).toEqual(['kept'])
  })

  test('progress ends at its total', async () => {
    let last: unknown
    await encode(numbered(vector), { format: 'npz', onProgress: (progress) => (last = progress) })
    expect(last).toMatchObject({ done: 16 * COUNT, total: 16 * COUNT })
  })

  test('one whose header changes meanwhile stops the conversion', async () => {
    const at = scratchFolder()
    await save(at('in.npy'), numbered(vector), quiet)
    const bytes = readFileSync(at('in.npy'))
    bytes.write('(1,)', bytes.lastIndexOf('(2,)'))
    let isChanged = false
    function onProgress() {
      if (!isChanged) writeFileSync(at('in.npy'), bytes, { flag: 'r+' })
      isChanged = true
    }
    await expect(convert(at('in.npy'), at('out.npz'), { onProgress })).rejects.toEqual(
      failure('io', /arr_10499: it changed while it was being read/),
    )
  })
})

test.each(['npz', 'mat', 'h5', 'fits'])(
  'a handle on .%s opens again what it has let go of',
  async (extension) => {
    const path = scratchFolder()(`in.${extension}`)
    await save(path, numbered(vector, 1200), quiet)
    await using file = await open(path, quiet)
    const names = (await file.list()).map(({ name }) => name)
    expect([names.length, [...(await (await file.variable(names[1])).read()).toTypedArray()]]).toEqual([
      1200,
      [1, 0.5],
    ])
  },
)

test('a handle finds each of many nodes, also once it has an index of them', async () => {
  const path = scratchFolder()('in.npz')
  // A name that is an array's too does not nest, and keeps its slash.
  await save(path, {
    ...numbered(vector, 100),
    'x7/part': vector(700),
    inner: numbered((i) => vector(-i), 100),
  })
  await using file = await open(path)
  const first = async (name) => (await (await file.variable(name)).read()).get(0)
  for (let i = 0; i < 100; i++) expect([await first(`x${i}`), await first(`inner/x${i}`)]).toEqual([i, -i])
  expect(await first('x7/part')).toBe(700)
  await expect(file.variable('inner/x100')).rejects.toEqual(failure('not-found', /no variable "inner.x100"/))
})

test('repeats of a name are numbered around the names that are taken', () => {
  const taken = new Set(['a_3'])
  const claimed = ['a', 'a', 'a', 'a_5', 'a', 'a_2'].map((name) => claimName(name, taken))
  expect(claimed).toEqual(['a', 'a_2', 'a_4', 'a_5', 'a_6', 'a_2_2'])
})

test('the members of a JSON object are found where JSON.parse finds them', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\,:{}[] é') })
  const objects = fc.dictionary(text, fc.oneof(text, fc.jsonValue({ maxDepth: 3 })), {
    noNullPrototype: true,
  })
  fc.assert(
    fc.property(objects, objects, fc.nat(2), (before, inner, indent) => {
      const bytes = Buffer.from(JSON.stringify({ before, inner, after: [before] }, null, indent))
      const members = [...(findObject(bytes, ['inner'])?.members ?? [])]
      expect(
        Object.fromEntries(members.map(([name, span]) => [name, JSON.parse(`${bytes.subarray(...span)}`)])),
      ).toEqual(JSON.parse(`${bytes}`).inner)
      expect([findObject(bytes, ['after']), findObject(bytes.subarray(0, -1), ['inner'])]).toEqual([
        undefined,
        undefined,
      ])
    }),
    { seed: 1 },
  )
})
