import { convert, load, save } from 'ndfile'
import { expect, test } from 'vitest'
import { fixture, quiet, readJson, scratchFolder } from '../support/files'
import { octave, readWith, tool } from '../support/reference'

const mat = (name) => fixture('mat', `${name}.mat`)
const TARGETS = [{ to: 'mat5' }, { to: 'mat5', compress: true }, { to: 'mat73' }]

test.each(TARGETS)('SciPy or hdf5storage reads %o', async (options) => {
  const path = scratchFolder()('out.mat')
  await convert(mat('hdf5storage'), path, options)
  expect(readWith('mat', [path])[path]).toEqual(readJson(`${mat('hdf5storage')}.json`).variables)
})

test('SciPy reads version 4, and a sparse variable that was converted alone', async () => {
  const at = scratchFolder()
  await convert(mat('scipy-4'), at('out.mat'), { to: 'mat4' })
  const found = readWith('mat', [at('out.mat'), mat('scipy-4')])
  expect(found[at('out.mat')]).toEqual({
    ...found[mat('scipy-4')],
    small: readJson(`${mat('scipy-4')}.json`).variables.small,
  })
  await convert(mat('scipy-4'), at('m.npz'), { var: 'm' })
  expect(readWith('scipy_sparse', [at('m.npz')])[at('m.npz')].dense).toEqual(found[mat('scipy-4')].m)
})

test.each([false, true])(
  'Octave reads its own variables back, with their classes (compress: %s)',
  async (compress) => {
    const at = scratchFolder()
    await convert(mat('octave-7'), at('out.mat'), { compress })
    const classes = (name) => `cellfun(@class, struct2cell(${name}), 'UniformOutput', false)`
    const compare = `a = load('${mat('octave-7')}'); b = load('${at('out.mat')}'); disp([isequal(a, b), isequal(${classes('a')}, ${classes('b')})])`
    expect(octave(compare)).toBe('1  1')

    await save(
      at('made.mat'),
      {
        text: 'α中😀',
        grid: [
          [1, 2, 3],
          [4, 5, 6],
        ],
        s: { ['f'.repeat(40)]: true },
      },
      { compress },
    )
    expect(
      octave(`load('${at('made.mat')}'); printf('%s %d %s', text, grid(1, 3), class(s.${'f'.repeat(40)}))`),
    ).toBe('α中😀 3 logical')
  },
)

test.each(TARGETS)("matdump prints matio's own variables the same from %o", async (options) => {
  const at = scratchFolder()
  const dump = (path, ...names) => tool('matdump', ['--data', path, ...names], 'matio-tools')
  await convert(mat('matio-5'), at('out.mat'), options)
  for (const name of ['iq', 's', 'm'])
    expect(dump(at('out.mat'), name)).toBe(dump(mat(options.to === 'mat73' ? 'matio-73' : 'matio-5'), name))

  const { c, nostruct } = await load(mat('octave-7'))
  await save(at('made.mat'), { c, nostruct, word: 'plain' }, { ...options, format: options.to, ...quiet })
  expect(dump(at('made.mat'), 'c', 'word', 'nostruct')).toMatch(/Cell Array.*two.*plain.*Fields\[1\]/s)
})
