import { readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { array, load, loadArray, save } from 'ndfile'
import { type Browser, chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { ndfile } from '../support/cli'
import { fixture, quiet, ROOT, readJson, scratchFolder } from '../support/files'
import { unpack } from '../support/stores'
import { startViewer } from '../support/viewer'

const PATIENCE = { timeout: 60_000 }
const VIRIDIS = { low: [68, 1, 84], high: [253, 231, 37] }
let browser: Browser

beforeAll(async () => {
  const args = ['--use-angle=swiftshader', '--enable-unsafe-swiftshader']
  browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args })
})
afterAll(() => browser?.close())

/** The test fails if the page asks for anything from elsewhere. */
async function visit(address) {
  const page = await browser.newPage({ viewport: { width: 1600, height: 900 } })
  page.setDefaultTimeout(PATIENCE.timeout)
  const home = new URL('.', address).href
  const strays = []
  page.on('request', (request) => {
    if (!request.url().startsWith(home) && !/^(blob|data):/.test(request.url())) strays.push(request.url())
  })
  onTestFinished(async () => {
    await page.close()
    expect(strays).toEqual([])
  })
  await page.goto(address)
  return page
}

const viewing = async (...args) => visit((await startViewer(args)).address)
const choose = (page, name) => page.getByRole('treeitem', { name, exact: true }).click()
const showAs = (page, name) => page.getByRole('tab', { name, exact: true }).click()
const textOf = (page, selector) => expect.poll(() => page.locator(selector).first().textContent(), PATIENCE)

/** The cells of the table on show, row by row. */
async function cellsOn(page) {
  await page
    .getByRole('button', { name: 'Exact' })
    .or(page.getByRole('radio', { name: 'Exact' }))
    .click()
  return () => page.locator('[role=gridcell]').allTextContents()
}

/** The colours at places of an image, each given as shares of its width and height. */
async function coloursOf(bytes, places, type = 'image/png') {
  const page = await browser.newPage()
  const colours = await page.evaluate(
    async ([url, places]) => {
      const image = Object.assign(new Image(), { src: url })
      await image.decode()
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')
      context.drawImage(image, 0, 0)
      return places.map(([x, y]) => [
        ...context.getImageData(x * image.width, y * image.height, 1, 1).data.slice(0, 3),
      ])
    },
    [`data:${type};base64,${bytes.toString('base64')}`, places],
  )
  await page.close()
  return colours
}

const SIDES = [
  [0.33, 0.45],
  [0.6, 0.45],
]
const near = (colours) => colours.map((colour) => colour.map((level) => expect.closeTo(level, -1)))
const expectDrawn = (page, colours) =>
  expect
    .poll(async () => coloursOf(await page.locator('canvas').screenshot(), SIDES), PATIENCE)
    .toEqual(near(colours))

async function exported(page, format) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: `.${format}` }).click(),
  ])
  const path = scratchFolder()(download.suggestedFilename())
  await download.saveAs(path)
  return path
}

const filled = (shape, value, options = {}) =>
  array(
    Float32Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => value(i)),
    { shape, ...options },
  )

test.each([
  'npz/compressed.npz',
  'mat/scipy-7.mat',
  'mat/hdf5storage.mat',
  'hdf5/filters.h5',
  'netcdf/cdf5.nc',
  'zarr2/codecs.zarr.zip',
  'zarr3/common.zarr.zip',
  'fits/tiles-rice-i4.fits',
  'fortran/basic.dat',
  'raw/big-fortran.bin',
  'text/savetxt.txt',
])('%s shows the values that its own library reads', async (name) => {
  const { options, variables } = readJson(fixture(`${name}.json`))
  const isSeen = ([path, { dtype, shape }]) =>
    !path.includes('/') &&
    /int(16|32)|float(32|64)/.test(dtype) &&
    shape.filter((length) => length > 1).length >= 2
  const [variable, { values, shape }] = Object.entries(variables).find(isSeen)
  const flags = Object.entries(options).map(
    ([key, value]) => `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}=${value}`,
  )
  const path = name.startsWith('zarr') ? await unpack(name, scratchFolder()('store')) : fixture(name)
  const page = await viewing(path, ...flags)
  await choose(page, variable)
  await textOf(page, '.caption b').toMatch(new RegExp(`^${variable}`))
  await showAs(page, 'Matrix')
  const cells = await cellsOn(page)
  const title = await page.locator('.caption b').textContent()
  const indices = /\[(.*)\]/.exec(title)?.[1].split(', ') ?? shape.map(() => ':')
  const pick = (nested, [index, ...rest]) =>
    index === undefined
      ? nested
      : index === ':'
        ? nested.map((item) => pick(item, rest))
        : pick(nested[index], rest)
  // H5Web prints no sign for zero.
  const firstRow = pick(values, indices)[0].slice(0, 5)
  await expect
    .poll(async () => (await cells()).slice(0, firstRow.length).map(Number), PATIENCE)
    .toEqual(firstRow.map((value) => Number(value) + 0))
})

test.each([
  ['x.npy', [3, 40, 60], (i) => Number(i % 60 >= 30 !== i >= 2400), 'x[1, :, :]'],
  ['x.mat', [40, 60, 5], (i) => Number(i % 300 >= 150 !== i % 5 > 0), 'x[:, :, 1]'],
])(
  'a heat map of %s is drawn, slides to another frame, and exports that',
  async (name, shape, value, title) => {
    const path = scratchFolder()(name)
    await save(path, filled(shape, value), { name: 'x', ...quiet })
    const page = await viewing(path)
    await expectDrawn(page, [VIRIDIS.low, VIRIDIS.high])
    await page.getByRole('slider', { name: 'D0' }).press('ArrowUp')
    await textOf(page, '.caption b').toBe(name === 'x.npy' ? title.replace('x', 'arr_0') : title)
    await expectDrawn(page, [VIRIDIS.high, VIRIDIS.low])
    const frame = Array(40).fill(Array.from({ length: 60 }, (_, column) => Number(column < 30)))
    for (const format of ['npy', 'mat', 'csv'])
      expect((await loadArray(await exported(page, format))).toArray(), format).toEqual(frame)
  },
)

const PICTURE = filled([20, 30, 3], (i) => (i % 3 === (i % 90 < 45 ? 0 : 2) ? 255 : 0)).astype('uint8')
const RED_AND_BLUE = [
  [255, 0, 0],
  [0, 0, 255],
]

test('a picture has its colours, on the page, in SVG and in PNG', async () => {
  const at = scratchFolder()
  await save(at('x.npy'), PICTURE)
  await expectDrawn(await viewing(at('x.npy')), RED_AND_BLUE)
  for (const [name, type] of [['x.png'], ['x.svg', 'image/svg+xml']]) {
    ndfile(['plot', at('x.npy'), '--out', at(name)])
    expect(await coloursOf(readFileSync(at(name)), SIDES, type)).toEqual(RED_AND_BLUE)
  }
})

test('a plane too large to draw is thinned and says so, and a slice shows every value', async () => {
  const path = scratchFolder()('x.npy')
  await save(
    path,
    filled([20_000, 2], (i) => i),
  )
  const page = await viewing(path)
  await textOf(page, 'footer [role=status]').toMatch(/Thinned.* 1 of every 3 /)
  await showAs(page, 'Matrix')
  const cells = await cellsOn(page)
  await expect.poll(async () => (await cells()).slice(0, 4), PATIENCE).toEqual(['0', '1', '6', '7'])
  expect((await loadArray(await exported(page, 'npy'))).shape).toEqual([20_000, 2])
  await page.getByLabel('Slice').fill('1, 2, 3')
  await page.getByLabel('Slice').press('Enter')
  await textOf(page, 'footer [role=alert]').toMatch(/axes/)
  await page.getByLabel('Slice').fill('100:102')
  await page.getByLabel('Slice').press('Enter')
  await expect.poll(cells, PATIENCE).toEqual(['200', '201', '202', '203'])
  expect(await page.locator('footer [role=status]').count()).toBe(0)
})

test.each(['matrix.csv', 'records.fits', 'structs.mat', 'columns.npz'])(
  'the table %s exports as the command converts it',
  async (name) => {
    const page = await viewing(fixture('tables', name))
    await textOf(page, '.caption').toMatch(/table, \d+ rows/)
    const converted = ndfile(['convert', fixture('tables', name), '-', '--to', 'csv']).stdout
    await expect
      .poll(() => page.locator('main').textContent(), PATIENCE)
      .toContain(converted.split('\n')[0].replaceAll(',', ''))
    expect(readFileSync(await exported(page, 'csv'), 'utf8')).toBe(converted)
    for (const format of ['npy', 'mat']) expect(await load(await exported(page, format))).not.toEqual({})
  },
)

test('from a folder and with no server, the page reads a dropped file and asks for what it cannot know', async () => {
  const page = await visit(pathToFileURL(join(ROOT, 'dist/viewer/index.html')).href)
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer()
    transfer.items.add(new File([Int16Array.of(-1, 2, -3, 4)], 'x.bin'))
    return transfer
  })
  await page.dispatchEvent('#root', 'drop', { dataTransfer })
  await textOf(page, '[role=alert]').toMatch(/x\.bin: the format is not recognised.*dtype/)
  await page.getByLabel('dtype').fill('int16')
  await page.getByRole('button', { name: 'Read with these options' }).click()
  await showAs(page, 'Matrix')
  await expect.poll(await cellsOn(page), PATIENCE).toEqual(['-1', '2', '-3', '4'])

  await page.getByLabel('Open files').setInputFiles(fixture('hdf5/filters.h5'))
  await choose(page, 'gzip')
  await textOf(page, '.caption b').toBe('gzip')
})

test('a Zarr folder can be dropped, or chosen where the page comes from the disk', async () => {
  const store = await unpack('zarr2/xarray.zarr.zip', scratchFolder()('x.zarr'))
  const served = await viewing()
  await served.waitForSelector('.empty')
  const session = await served.context().newCDPSession(served)
  const data = { items: [], files: [store], dragOperationsMask: 1 }
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data })
  const local = await visit(pathToFileURL(join(ROOT, 'dist/viewer/index.html')).href)
  await local.getByLabel('Open a Zarr folder').setInputFiles(store)
  for (const page of [served, local]) {
    await choose(page, 'x')
    await showAs(page, 'Matrix')
    await expect.poll(await cellsOn(page), PATIENCE).toEqual(['0', '1', '2', '3', '4', '5', '6'])
  }
})

test('a narrow matrix fills the view, and values that a heat map cannot show are remarked on', async () => {
  const path = scratchFolder()('x.npz')
  await save(path, {
    tall: filled([5000, 2], (i) => i % 2),
    close: [
      [1e9, 1e9 + 1],
      [1e9, 1e9],
    ],
  })
  const page = await viewing(path)
  await expectDrawn(page, [VIRIDIS.low, VIRIDIS.high])
  await choose(page, 'close')
  await textOf(page, 'footer [role=status]').toMatch(/float32/)
})

test('what cannot be read says why', async () => {
  const at = scratchFolder()
  writeFileSync(at('cut.npy'), readFileSync(fixture('npy/cube.npy')))
  truncateSync(at('cut.npy'), 200)
  const page = await viewing(fixture('npz/with-pickle.npz'), at('cut.npy'), fixture('fortran/basic.dat'))
  const { variables } = readJson(fixture('npz/with-pickle.npz.json'))
  await choose(
    page,
    Object.keys(variables).find((name) => variables[name].dtype === 'unsupported'),
  )
  await textOf(page, 'main').toMatch(/cannot be read: .*pickle/)
  await page.getByLabel('File', { exact: true }).selectOption('1')
  await textOf(page, '#root').toMatch(/cut short/)
  await page.getByLabel('File', { exact: true }).selectOption('2')
  await textOf(page, '[role=status]').toMatch(/Give a spec/)
})

test('names and attributes stay text, and numbers exact', async () => {
  const path = scratchFolder()('<b>.h5')
  const markup = '<img src=x onerror="document.title=1">'
  await save(path, {
    [markup]: array([1, 2], { attrs: { [markup]: markup, big: 2n ** 60n + 1n, gap: Number.NaN } }),
  })
  const page = await viewing(path)
  await textOf(page, '.caption b').toBe(markup)
  await showAs(page, 'Inspect')
  await textOf(page, 'main').toContain(`${markup}${JSON.stringify(markup)}`)
  await textOf(page, 'main').toMatch(/big"1152921504606846977"/)
  await textOf(page, 'main').toMatch(/gap"NaN"/)
  expect(await page.locator('img').count()).toBe(0)
})
