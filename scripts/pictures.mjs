// Makes the pictures of the manual from a build. Needs /usr/bin/chromium.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { array, load, save } from '../dist/index.js'

const at = (path) => join(import.meta.dirname, '..', path)
const [cli, example] = [at('dist/cli.js'), at('test-data/examples/run.mat')]
execFileSync('node', [
  cli,
  'plot',
  example,
  '--var=signal',
  '--x=t',
  '--force',
  '--out',
  at('docs/signal.png'),
])

/** Ripples from two sources that move apart. */
function ripples(shape) {
  const [rows, columns] = shape
  const data = Float32Array.from({ length: rows * columns * shape[2] }, (_, i) => {
    const [y, x, frame] = [
      (i % rows) - rows / 2,
      (Math.floor(i / rows) % columns) - columns / 2,
      Math.floor(i / rows / columns),
    ]
    const distances = [-1, 1].map((side) => Math.hypot(x + side * (30 + frame), y))
    return distances.reduce((sum, distance) => sum + Math.cos(distance / 3) / Math.sqrt(1 + distance / 30), 0)
  })
  return array(data, { shape, layout: 'F' })
}

const folder = mkdtempSync(join(tmpdir(), 'ndfile-pictures-'))
await save(join(folder, 'run.mat'), { frames: ripples([200, 320, 40]), ...(await load(example)) })
const viewer = spawn('node', [cli, 'view', 'run.mat', '--no-open'], { cwd: folder })
const browser = await chromium.launch({
  executablePath: '/usr/bin/chromium',
  args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
})
try {
  const page = await browser.newPage({ viewport: { width: 1000, height: 520 } })
  await page.goto(String((await once(viewer.stdout, 'data'))[0]).trim())
  await page.waitForSelector('canvas')
  await page.waitForTimeout(3000)
  await page.screenshot({ path: at('docs/viewer.png') })
} finally {
  await browser.close()
  viewer.kill()
  rmSync(folder, { recursive: true })
}
