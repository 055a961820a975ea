import { readFileSync, writeFileSync } from 'node:fs'
import { array, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { fixture, scratchFolder } from '../../../test/support/files'

async function fileOf(value, name = 'x.npz') {
  const path = scratchFolder()(name)
  await save(path, value)
  return path
}

describe('in a terminal', () => {
  const plotted = async (value, ...flags) => ndfile(['plot', await fileOf(value), ...flags]).stdout
  const cells = (text) => Array.from(text.matchAll(/[┤│](.*)/g), ([, row]) => row)

  test('a spike in a long line survives the reduction', async () => {
    const values = new Float64Array(300_000)
    values[200_001] = 5
    const text = await plotted(values, '--size', '6x4')
    expect(cells(text)).toEqual(['    ⡆', '    ⡇', '   ⢰⡇', '⠤⠤⠤⠼⠧⠤'])
    expect(text).toContain('values 0 to 5')
  })

  test.each(['C', 'F'])('a heat map has row 0 at the top, from %s order', async (layout) => {
    const rows = Array.from({ length: 80 }, (_, i) =>
      Array.from({ length: 40 }, (_, j) => (i < 20 && j >= 30 ? 1 : i >= 60 && j < 10 ? Number.NaN : 0)),
    )
    const text = await plotted(array(rows, { layout }), '--size', '4x4')
    expect(cells(text)).toEqual(['...@', '....', '....', ' ...'])
    expect(text).toContain('200 not finite')
  })

  test('an outlier is kept out of the scale, and a logarithm says what it leaves out', async () => {
    const rows = Array.from({ length: 20 }, (_, i) =>
      Array.from({ length: 20 }, (_, j) => (i + j === 38 ? 1e9 : i)),
    )
    expect(await plotted(rows)).toContain('values 0 to 1000000000, scale clipped to 0 to 19')
    expect(await plotted(rows, '--log')).toContain('log scale, 20 not positive')
  })

  test('says how to choose a variable or a plane', () => {
    expect(ndfile(['plot', fixture('examples/run.mat')])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/t, signal.*--var/),
    })
    expect(ndfile(['plot', fixture('npy/cube.npy')]).stderr).toContain('--slice 0')
  })
})

function drawn(file, ...flags) {
  const output = scratchFolder()('x.svg')
  expect(ndfile(['plot', file, '--out', output, ...flags])).toMatchObject({ status: 0 })
  const svg = readFileSync(output, 'utf8')
  const texts = Array.from(svg.matchAll(/<text([^>]*)>([^<]*)/g), ([, attributes, text]) => ({
    text,
    x: Number(/ x="(.*?)"/.exec(attributes)?.[1]),
    y: Number(/ y="(.*?)"/.exec(attributes)?.[1]),
  }))
  const paths = /clip-path.*?<\/g>/s.exec(svg)?.[0].matchAll(/ d="(.*?)"/g) ?? []
  const pointsOf = (run) =>
    Array.from(run.matchAll(/([\d.-]+) ([\d.-]+)/g), ([, x, y]) => [Number(x), Number(y)])
  const lines = Array.from(paths, ([, d]) => d.split('M').slice(1).map(pointsOf))
  return {
    svg,
    lines,
    words: texts.map(({ text }) => text),
    at: (word) => texts.find(({ text }) => text === word),
  }
}

describe('as SVG', () => {
  const WEATHER =
    'day,temp,dew,site\n2024-01-01,10,0,a\n2024-01-02,20,5,b\n2024-01-04,,10,c\n2024-01-06,30,15,d\n2024-01-07,20,20,e\n'

  test('columns are lines along dates, with a legend and a gap for a missing value', () => {
    const path = scratchFolder()('weather.csv')
    writeFileSync(path, WEATHER)
    const { lines, words, at } = drawn(path, '--x', 'day', '--size', '480x300', '--range', '0,30')
    expect(lines).toEqual([
      [
        [
          [0, 200],
          [80, 100],
        ],
        [
          [400, 0],
          [480, 100],
        ],
      ],
      [
        [
          [0, 300],
          [80, 250],
          [240, 200],
          [400, 150],
          [480, 100],
        ],
      ],
    ])
    expect(words).toEqual(expect.arrayContaining(['weather', 'day', 'temp', 'dew']))
    expect(at('01-04').x).toBe(240)
    expect(drawn(path, '--size', '480x300', '--range', '0,30').lines).toEqual(lines)
    expect(drawn(path, '--dates', '--size', '480x300', '--range', '0,30').lines).toEqual(lines)
    expect(ndfile(['plot', path, '--x', 'site'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/holds 'a'.*--dates/),
    })
  })

  test.each([
    [
      '1:, 1',
      [
        [0, 3],
        [25, 5],
        [100, 7],
      ],
    ],
    [
      '::-2, 0',
      [
        [100, 6],
        [0, 2],
      ],
    ],
  ])('--x follows the slice %s', async (slice, points) => {
    const file = await fileOf(
      {
        t: [[0, 1, 2, 5]],
        y: [
          [0, 1],
          [2, 3],
          [4, 5],
          [6, 7],
        ],
      },
      'x.mat',
    )
    const { lines } = drawn(
      file,
      '--var',
      'y',
      '--x',
      't',
      '--slice',
      slice,
      '--size',
      '100x100',
      '--range',
      '0,10',
    )
    expect(lines).toEqual([[points.map(([x, y]) => [x, 100 - 10 * y])]])
  })

  test('--x of another length is refused', async () => {
    const file = await fileOf({ t: [0, 1, 2], y: [1, 2] })
    expect(ndfile(['plot', file, '--x', 't'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/has 3 values.* has 2/),
    })
  })

  test('axes have their names, their units, and the values of their coordinates', async () => {
    const file = await fileOf(
      {
        time: array([0, 31, 60], { dims: ['time'], attrs: { units: 'days since 2020-01-01' } }),
        depth: array([100, 200, 400, 800], { dims: ['depth'], attrs: { units: 'm' } }),
        heat: array(
          Array.from({ length: 12 }, (_, i) => i),
          { shape: [4, 3], dims: ['depth', 'time'], attrs: { units: '°C' } },
        ),
      },
      'x.h5',
    )
    const { words, at } = drawn(file, '--size', '300x400')
    expect(words).toEqual(expect.arrayContaining(['depth (m)', 'time', 'heat (°C)']))
    expect(at('2020-02').x).toBe(150)
    expect(at('400').y - at('200').y).toBeCloseTo(-100)
  })

  test.each([
    ['x.npy', [], 1],
    ['x.fits', [], -1],
    ['x.fits', ['--origin', 'top'], 1],
  ])('the rows of %s %s run with their labels', async (name, flags, downward) => {
    const file = await fileOf(
      [
        [0, 0],
        [0, 0],
        [0, 0],
        [1, 1],
      ],
      name,
    )
    const { at } = drawn(file, ...flags)
    expect(Math.sign(at('3').y - at('2').y)).toBe(downward)
    const rows = Array.from(
      ndfile(['plot', file, '--size', '4x4', ...flags]).stdout.matchAll(/[┤│](.*)/g),
      ([, row]) => row,
    )
    expect(rows.indexOf('@@@@')).toBe(downward > 0 ? 3 : 0)
  })

  test('the shape decides the kind, unless that is given', async () => {
    const tall = await fileOf(
      array(
        Array.from({ length: 90 }, (_, i) => i),
        { shape: [30, 3] },
      ),
    )
    expect(drawn(tall).lines).toHaveLength(3)
    expect(drawn(tall, '--transpose').lines).toHaveLength(3)
    expect(drawn(tall, '--kind', 'map').svg).toMatch(/<image.*linearGradient/s)
    const picture = drawn(await fileOf(array(new Uint8Array(90), { shape: [5, 6, 3] }))).svg
    expect([picture.includes('<image'), picture.includes('linearGradient')]).toEqual([true, false])
  })

  test("the columns of a FITS table have its header's units", async () => {
    const attrs = { TUNIT1: 's', TUNIT2: 'mJy' }
    const fits = await fileOf(
      array(
        [
          { t: 0, f: 1 },
          { t: 2, f: 4 },
        ],
        { dtype: 't:f8,f:f8', attrs },
      ),
      'x.fits',
    )
    expect(drawn(fits, '--x', 't').words).toEqual(expect.arrayContaining(['t (s)', 'f (mJy)']))
  })

  test('one row under a header is a line', () => {
    const path = scratchFolder()('row.csv')
    writeFileSync(path, 'a,b,c\n1,3,2\n')
    expect(drawn(path).lines.flat(2)).toHaveLength(3)
  })

  test('a name stays text', async () => {
    const { svg, words } = drawn(await fileOf({ '<script>&\x1b': [1, 2] }))
    expect(['<script', '\x1b'].filter((text) => svg.includes(text))).toEqual([])
    expect(words).toContain('&#60;script&#62;&#38;\\x1b')
  })
})

test('an image is not replaced unasked', async () => {
  const [input, output] = [await fileOf([1, 2]), scratchFolder()('x.png')]
  const statuses = [[], [], ['--force']].map(
    (flags) => ndfile(['plot', input, '--out', output, ...flags]).status,
  )
  expect(statuses).toEqual([0, 2, 0])
})
