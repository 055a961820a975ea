import { array, convert, save } from 'ndfile'
import { expect, test } from 'vitest'
import { casesIn, fixture, quiet, scratchFolder } from '../support/files'
import { readWith, tool } from '../support/reference'

const verify = (path) => expect(tool('fitsverify', ['-q', '-e', path]), path).toContain('verification OK')
const dataOf = (found) =>
  Object.entries(found).flatMap(([key, value]) => (key.endsWith('#cards') ? [] : [value]))

test('fitsverify passes every fixture as we write it, and Astropy reads the same data', async () => {
  const at = scratchFolder()
  const cases = casesIn(fixture('fits'))
  for (const { name, path } of cases) {
    await convert(path, at(name.replace('.gz', '')), quiet)
    verify(at(name.replace('.gz', '')))
  }
  // Astropy 5.2 fails on an int8 image that has BLANK.
  const readable = cases.filter(({ name }) => name !== 'undefined-pixels.fits')
  const found = readWith('fits', [
    ...readable.map(({ name }) => at(name.replace('.gz', ''))),
    fixture('fits/header.fits'),
  ])
  for (const { name, variables } of cases.filter(({ name }) => !/^(tables|groups|undefined)/.test(name))) {
    expect(dataOf(found[at(name.replace('.gz', ''))]), name).toEqual(Object.values(variables))
  }

  const table = found[at('tables.fits')]
  const rows = cases.find(({ name }) => name === 'tables.fits').variables.EVENTS.values
  for (const column of Object.keys(rows[0]))
    expect(table[`1/${column}`].values, column).toEqual(rows.map((row) => row[column]))
  expect([table['1/ragged/0'].values, table['2/x'].values]).toEqual([
    [1, 2],
    [1.5, 2.5e10],
  ])

  const described = (path) =>
    found[path]['0#cards'].cards.filter(
      ([keyword]) =>
        !/^(SIMPLE|BITPIX|NAXIS|EXTEND|BSCALE|BZERO|CHECKSUM|DATASUM|LONGSTRN|UNKNOWN)/.test(keyword),
    )
  expect(described(at('header.fits'))).toEqual(described(fixture('fits/header.fits')))
})

test('Astropy finds the nulls of a file that has been through HDF5', async () => {
  const at = scratchFolder()
  for (const name of ['cells', 'pixels']) {
    await convert(fixture(`fits/undefined-${name}.fits`), at(`${name}.h5`), {
      var: name === 'cells' ? 'ROWS' : 'U2',
      ...quiet,
    })
    await convert(at(`${name}.h5`), at(`${name}.fits`), quiet)
    verify(at(`${name}.fits`))
  }
  const found = readWith('fits', [at('cells.fits'), at('pixels.fits')])
  const cards = (name, index) => Object.fromEntries(found[at(name)][`${index}#cards`].cards)
  expect(cards('cells.fits', 1)).toMatchObject({
    TNULL1: '-999',
    TNULL2: '32767',
    TNULL3: '2147483647',
    TFORM4: 'L',
  })
  expect(cards('pixels.fits', 0)).toMatchObject({ BLANK: '32767', BZERO: '32768' })
})

test('fitsverify finds no error, whatever is given under a reserved keyword', async () => {
  const at = scratchFolder()
  const keywords =
    `PTYPE1 PSCAL1 PZERO2 WCSAXES WCSAXESA RADESYS RADESYSA RADECSYS SPECSYS SSYSOBS EXTVER EXTLEVEL
    EXTNAME EQUINOX EPOCH MJD-OBS MJD-AVG RESTFRQ RESTFREQ RESTWAV OBSGEO-X VELOSYS LONPOLE CRPIX1A CRVAL0 CDELT1 CRDER1
    CSYER1 CROTA2 CTYPE1B CNAME1 CUNIT3 PV1_1 PS1_1 PC1_1 CD1_1 CD1_2A DATE DATE-OBS DATAMIN BUNIT TUNIT1 TUNIT9 TDISP1
    TCTYP1 TCRVL1 TCRPX1A TCDLT7 TFORM1A NAXIS1A INHERIT OBJECT CREATOR`.split(/\s+/)
  const values = [0, 1, -2.5, 'text', 'F8.3', 'A5', '2021-02-30', true, null, { re: 1, im: 2 }]
  const holders = { image: () => array([[1, 2]]), table: () => array([{ a: 1 }], { dtype: 'a:i4' }) }
  for (const [kind, make] of Object.entries(holders)) {
    for (const [i, value] of values.entries()) {
      const holder = make()
      for (const keyword of keywords.toReversed()) holder.attrs[keyword] = value
      await save(at(`${kind}${i}.fits`), { holder }, quiet)
      verify(at(`${kind}${i}.fits`))
    }
  }
})

test('sound world coordinates are kept, with WCSAXES before them', async () => {
  const path = scratchFolder()('wcs.fits')
  const attrs = { CTYPE1: 'FREQ', CRPIX1: 1, CRVAL1: 1.5, WCSAXES: 1, RADESYS: 'ICRS', SPECSYS: 'LSRK' }
  await save(path, [1, 2], { attrs })
  verify(path)
  const keywords = readWith('fits', [path])[path]['0#cards'].cards.map(([keyword]) => keyword)
  expect(keywords.filter((keyword) => keyword in attrs).join(' ')).toBe(
    'WCSAXES CTYPE1 CRPIX1 CRVAL1 RADESYS SPECSYS',
  )
})

test('Astropy reads arrays and attributes that were made in memory', async () => {
  const path = scratchFolder()('made.fits')
  const long = `${"it's ".repeat(30)}and more &`
  const values = {
    x: array([[1, 2]], { dtype: 'int8', layout: 'F' }),
    words: [['a', 'bc']],
    half: array(0.5, { dtype: 'f2' }),
    none: array([], { shape: [0, 2] }),
  }
  await save(path, values, {
    attrs: { gain: 2.5, long, 'detector name': 'CCD 1', comment: ['one', 'two'] },
    ...quiet,
  })
  verify(path)
  const found = readWith('fits', [path])[path]
  expect(found).toMatchObject({
    0: { dtype: 'int8', values: [[1, 2]] },
    '1/DATA': { values: [['a', 'bc']] },
    2: { values: [0.5] },
  })
  expect(found['0#cards'].cards).toEqual(
    expect.arrayContaining([
      ['GAIN', '2.5', ''],
      ['LONG', long, ''],
      ['detector name', 'CCD 1', ''],
      ['COMMENT', 'two', ''],
    ]),
  )
})
