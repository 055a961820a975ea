import { convert } from 'ndfile'
import { expect, test } from 'vitest'
import { fixture, quiet, readJson, scratchFolder } from '../support/files'
import { octave, readWith } from '../support/reference'

const file = (name) => fixture('exchange', name)
const inPython = (path) => readWith('plain_values', [path])[path]
const unsigned = (described) => JSON.parse(JSON.stringify(described).replaceAll('"-0"', '0'))

test.each(['mat4', 'mat5'])("SciPy and Octave read each of SciPy's sparse forms from %s", async (to) => {
  const path = scratchFolder()('all.mat')
  const dense = Object.entries(readJson(file('dense.json')))
  await convert(
    dense.map(([name]) => file(`sparse-${name}.npz`)),
    path,
    { to, ...quiet },
  )
  const expected = dense.map(([name, matrix]) => [`sparse_${name.replace('-', '_')}`, matrix])
  expect(unsigned(inPython(path))).toEqual(unsigned(Object.fromEntries(expected)))
  expect(
    octave(
      `m = load('${path}'); printf('%d %s', all(structfun(@issparse, m)), mat2str(full(m.sparse_csr_repeated)))`,
    ),
  ).toBe('1 [2 0 4;0 0 0;0 4 0]')
})

test('cells of strings mean the same in SciPy and Octave', async () => {
  const path = scratchFolder()('cells.mat')
  await convert([file('labels.npz'), file('emoji.npz')], path, { strings: 'cell', ...quiet })
  expect(inPython(path)).toMatchObject({
    labels: [['Fz', 'Cz', 'POz']],
    t: [
      ['alpha', 'beta'],
      ['gamma', 'delta'],
    ],
    units: [['µV', 'mV']],
    faces: [['😀', 'é']],
  })
  expect(
    octave(
      `load('${path}'); printf('%d %s %s %s', find(strcmp(labels, 'Cz')), t{1, 2}, units{1}, [faces{:}])`,
    ),
  ).toBe('2 beta µV 😀é')
})

test('SciPy and Octave both read text beyond 16 bits', async () => {
  const path = scratchFolder()('emoji.mat')
  await convert(file('emoji.npz'), path, quiet)
  expect(inPython(path)).toMatchObject({ note: ['ok 👍!'], faces: ['😀', 'é'], x: [[1, 1]] })
  expect(octave(`m = load('${path}', 'note'); disp(m.note)`)).toBe('ok 👍!')
})

test('h5py reads past the NULs inside text', async () => {
  const path = scratchFolder()('result.h5')
  await convert(file('modelica.mat'), path, quiet)
  expect(inPython(path)).toEqual({ A: ['kind    ', '1.1\0    ', 'bin\0    '] })
})
