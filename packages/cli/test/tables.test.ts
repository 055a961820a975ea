import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { fixture } from '../../../test/support/files'

const file = (name) => fixture('tables', name)

test('show aligns a grid by the width of its characters', () => {
  const { stdout } = ndfile(['show', '-', '--from', 'csv'], { input: '都市,n\n東京都,1\nNîmes,22\n' })
  const lines = stdout.split('\n')
  expect(lines[0]).toBe('arr_0  table  2 rows × 2 columns')
  expect(lines[1]).toMatch(/^ {3}都市 +n$/)
  expect(lines[3].length).toBe(lines[4].length - 3)
})

test('show prints the ends of a long table, or all of it', () => {
  const input = `a,b\n${Array.from({ length: 100 }, (_, i) => `${i},${i + 0.5}\n`).join('')}`
  const rows = (...flags) =>
    ndfile(['show', '-', '--from', 'csv', ...flags], { input }).stdout.match(/\.5$/gm)
  expect(rows()).toHaveLength(10)
  expect(rows('--all')).toHaveLength(100)
})

test('show and plot take a vast sparse matrix', () => {
  expect(ndfile(['show', file('vast.npz')]).stdout).toMatch(
    /100000000 × 100000, 2 stored.*99999999 +99999 +-2/s,
  )
  expect(ndfile(['plot', file('vast.npz')]).stdout).toContain('100000000 × 100000')
})

test('a sparse matrix is drawn as the dense one is', () => {
  const picture = (name) =>
    ndfile(['plot', file(name), '--size', '7x4'])
      .stdout.split('\n')
      .slice(1)
      .map((line) => line.replace(', colour: S', ''))
  expect(picture('sparse.mat')).toEqual(picture('dense.npy'))
})

test('plot takes the name that it advises', () => {
  expect(ndfile(['plot', file('records.npy'), '--kind', 'map']).stderr).toContain('arr_0/v')
  expect(ndfile(['plot', file('records.npy'), '--var', 'arr_0/v']).status).toBe(0)
})

test('a file alone is info, show takes names, and other tools’ commands lead to ours', () => {
  expect(ndfile([file('columns.npz'), '--json']).stdout).toBe(
    ndfile(['info', file('columns.npz'), '--json']).stdout,
  )
  expect(ndfile(['show', file('matrix.csv'), 't']).stdout).toBe('t  float64  5\n[0.  0.5 1.  1.5 2. ]\n')
  expect(ndfile(['dump', 'x.h5'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('ndfile show'),
  })
})
