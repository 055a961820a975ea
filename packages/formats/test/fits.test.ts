import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { array, attrsOf, cardsOf, convert, encode, load, loadArray, open } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { CountingBlob } from '../../../test/support/counting'
import { describeFile, failure } from '../../../test/support/expected'
import { casesIn, fixture, listener, quiet, ROOT, scratchFolder } from '../../../test/support/files'

const fits = (name) => fixture('fits', `${name}.fits`)
const STRUCTURE = /^(SIMPLE|BITPIX|NAXIS\d*|EXTEND|BSCALE|BZERO|CHECKSUM|DATASUM|LONGSTRN)$/
const descriptive = (holder) => cardsOf(holder).filter(({ keyword }) => !STRUCTURE.test(keyword))

describe('reading', () => {
  test('a header is typed attributes, and ordered cards with comments', async () => {
    const image = await loadArray(fits('header'))
    expect(image.attrs).toMatchObject({
      OBJECT: 'M31',
      EXPTIME: 8.95,
      LONG: `${"it's ".repeat(30)}end`,
      'ESO DET CHIP': 2n ** 62n,
    })
    expect(image.attrs).toMatchObject({
      PHASE: { re: 1.5, im: -2 },
      FLAG: true,
      UNKNOWN: null,
      DOUBLE: 1500,
      COMMENT: ['first remark'],
      HISTORY: ['made for a test'],
    })
    expect(descriptive(image).slice(0, 2)).toEqual([
      { keyword: 'OBJECT', value: 'M31', comment: 'the target' },
      { keyword: 'EXPTIME', value: 8.95, comment: '[s]' },
    ])
  })

  test.each([
    ['sloppy', /break the rules.*OBJECT/],
    ['unpadded', /padding are missing/],
  ])('a %s file is read with a warning', async (name, message) => {
    const { warnings, onWarning } = listener()
    expect((await loadArray(fits(name), { onWarning })).attrs.OBJECT).toMatch(/^M31/)
    expect(warnings).toEqual([expect.stringMatching(message)])
  })

  test('the stored values on request, which keep their scaling when saved', async () => {
    const stored = await loadArray(fits('scaled'), { name: 'I2', unscaled: true, ...quiet })
    expect([stored.dtype, stored.get(0, 1)]).toEqual(['int16', 32767])
    expect((await loadArray(await encode(stored, { format: 'fits' }))).toArray()).toEqual(
      (await loadArray(fits('scaled'), { name: 'I2' })).toArray(),
    )
  })

  test('a null in an integer or logical column is reported', async () => {
    const { warnings, onWarning } = listener()
    const bytes = Buffer.from(readFileSync(fits('tables')))
    bytes.write('TNULL4  = 2147483647'.padEnd(30), bytes.indexOf('TUNIT4  ='))
    await loadArray(bytes, { name: 'EVENTS', onWarning })
    expect(warnings).toEqual([expect.stringContaining('"J" has nulls, which are read as 2147483647')])
  })

  test('a slice reads its own bytes, or its own tiles', async () => {
    const blob = new CountingBlob([
      await encode(array(new Uint16Array(2 ** 20).fill(7), { shape: [1024, 1024] }), { format: 'fits' }),
    ])
    expect((await loadArray(blob, { slice: '500, :2' })).toArray()).toEqual([7, 7])
    expect(blob.bytesRead).toBeLessThan(5000)

    const tiles = new CountingBlob([readFileSync(fits('tiles-rice-u2'))])
    const variable = await (await open(tiles)).variable()
    const whole = await variable.read()
    tiles.bytesRead = 0
    expect((await variable.read({ slice: '6:8, 9::-9' })).toArray()).toEqual(
      whole.slice('6:8, 9::-9').toArray(),
    )
    expect(tiles.bytesRead).toBeLessThan(160)
  })

  test('2,000 files load under a limit of 256 descriptors', () => {
    const program = `import { load } from '${join(ROOT, 'dist/index.js')}'; let n = 0; for (; n < 2000; n++) await load('${fits('header')}'); console.log(n)`
    expect(
      execFileSync(
        'sh',
        ['-c', 'ulimit -n 256; "$0" --input-type=module -e "$1"', process.execPath, program],
        { encoding: 'utf8' },
      ),
    ).toBe('2000\n')
  })

  test('data that is cut short is refused', async () => {
    await expect(load(readFileSync(fits('header')).subarray(0, -2870))).rejects.toThrow(
      failure('truncated', /the data/),
    )
  })
})

describe('writing', () => {
  test.each(casesIn(fixture('fits')))('$name keeps its data', async ({ path, variables }) => {
    const output = scratchFolder()('out.fits')
    await convert(path, output, quiet)
    // Random groups become a table, which cannot be the primary HDU.
    const isGroups = variables.PRIMARY?.dtype === 'record'
    expect(await describeFile(output)).toEqual(isGroups ? { HDU1: variables.PRIMARY } : variables)
  })

  test('cards keep their order, comments and digits; scaling is made afresh', async () => {
    const image = await loadArray(fits('header'))
    const float = image.astype('float32')
    float.attrs.OBJECT = 'M32'
    const bytes = await encode(float, { format: 'fits' })
    const back = await loadArray(bytes)
    expect([back.toArray(), back.attrs.BZERO]).toEqual([image.toArray(), undefined])
    expect(descriptive(back)).toEqual(
      descriptive(image).with(0, { keyword: 'OBJECT', value: 'M32', comment: 'the target' }),
    )
    expect(Buffer.from(bytes).toString('latin1')).toMatch(/EXPTIME = +8\.95 \/ \[s\]/)
  })

  test('a slice of a table takes the same rows of its variable-length columns', async () => {
    const output = scratchFolder()('out.fits')
    await convert(fits('tables'), output, { var: 'EVENTS*', slice: '::-2' })
    expect((await load(output))['EVENTS/ragged'].map((cell) => cell.toArray())).toEqual([[3], [1, 2]])
  })

  test('text stays inside its card', async () => {
    const { warnings, onWarning } = listener()
    const attack = `x'${' '.repeat(66)}END${' '.repeat(77)}NAXIS1  = 9 &`
    const attrs = {
      note: attack,
      HISTORY: attack,
      line: 'a\nb é',
      END: 1,
      NAXIS: 7,
      'a = b': 1,
      'a long name': 1e-300,
    }
    const back = await loadArray(await encode([1, 2], { format: 'fits', attrs, onWarning }))
    expect([back.toArray(), back.attrs]).toMatchObject([
      [1, 2],
      { NOTE: attack, LINE: 'a\\nb \\u00e9', NAXIS: 1, 'a long name': 1e-300 },
    ])
    expect(warnings).toEqual([
      expect.stringContaining('attributes: END, NAXIS, a = b'),
      expect.stringContaining('line has characters'),
    ])
  })

  test('spaces at the end of a text are reported, once for each column or card', async () => {
    const { warnings, onWarning } = listener()
    const rows = array(
      [
        { a: 'a ', b: 'b c' },
        { a: 'xy ', b: '' },
      ],
      { dtype: 'a:S3,b:S3' },
    )
    await encode({ rows }, { format: 'fits', attrs: { NOTE: 'n ' }, onWarning })
    expect(warnings).toEqual([
      expect.stringContaining('NOTE ends in spaces'),
      expect.stringContaining('column "a" ends in spaces'),
    ])
  })

  test('random groups that were read as stored keep their scaling', async () => {
    const output = scratchFolder()('out.fits')
    await convert(fits('groups-scaled'), output, { unscaled: true, ...quiet })
    expect((await describeFile(output)).HDU1).toEqual((await describeFile(fits('groups-scaled'))).PRIMARY)
  })

  test('the first image is the primary HDU; what is no image is a table', async () => {
    const values = {
      rows: array([{ a: 1 }], { dtype: 'a:i1' }),
      x: [[1]],
      z: [{ re: 1, im: 2 }],
      flags: [true],
    }
    const back = await load(await encode(values, { format: 'fits', ...quiet }))
    expect(Object.entries(back).map(([name, { dtype }]) => `${name} ${dtype}`)).toEqual([
      'PRIMARY float64',
      'rows record',
      'z record',
      'flags uint8',
    ])
    expect([back.PRIMARY.attrs.EXTNAME, back.z.get(0), attrsOf(back)]).toEqual([
      'x',
      { DATA: { re: 1, im: 2 } },
      {},
    ])
    await expect(encode(['é'], { format: 'fits', ...quiet })).rejects.toThrow(failure('lossy', /ASCII/))
  })
})
