import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs, {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { loadArray } from 'ndfile'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { CLI, ndfile } from '../../../test/support/cli'
import { scratchFolder } from '../../../test/support/files'
import { serveBytes } from '../../../test/support/server'
import { planJobs } from '../src/batch/plan'
import { filesLine } from '../src/render/progress'

/** Each file holds its place in the list, twice. */
function folderOf(...names) {
  const at = scratchFolder()
  names.forEach((name, index) => {
    mkdirSync(dirname(at(name)), { recursive: true })
    const text = `${index},${index}\n`
    writeFileSync(at(name), name.endsWith('.gz') ? gzipSync(text) : text)
  })
  return {
    at,
    run: (line, options = {}) => ndfile(['convert', ...line.split(' ')], { cwd: at(), ...options }),
    outputs: () => readdirSync(at('out')).sort(),
    valuesOf: async (name) => [(await loadArray(at(name))).toArray()].flat(3).map(Number),
  }
}

const EACH = '--out-dir out --to npy'

describe('--out-dir', () => {
  test('gives each input its own file, once, with the flags applied', async () => {
    const { at, run, valuesOf } = folderOf('a.csv', 'in/b.v2.csv.gz', 'c')
    expect(run('a.csv in/b.v2.csv.gz c ./a.csv --out-dir new/out --to npy --add 10').status).toBe(0)
    const names = readdirSync(at('new/out')).sort()
    expect(names).toEqual(['a.npy', 'b.v2.npy', 'c.npy'])
    expect((await Promise.all(names.map((name) => valuesOf(`new/out/${name}`)))).flat()).toEqual([
      10, 10, 11, 11, 12, 12,
    ])
  })

  test("names an output by a URL's path, and by the extension that all MAT versions have", () => {
    const [{ output }] = planJobs(['http://127.0.0.1/runs/day%201.csv.gz?key=a/b.c'], 'out', '.npy')
    expect(output).toBe(join('out', 'day 1.npy'))
    const { run, outputs } = folderOf('a.csv')
    expect([run('a.csv --out-dir out --to mat73').status, outputs()]).toEqual([0, ['a.mat']])
  })

  test('gives the workers its headers', async () => {
    const { at, outputs } = folderOf()
    const server = await serveBytes(Buffer.from('1,2\n'))
    const args = [server.url('a.csv?key=1'), ...EACH.split(' '), '--http-header', 'X-Key: secret']
    const [status] = await once(spawn(process.execPath, [CLI, 'convert', ...args], { cwd: at() }), 'close')
    expect([status, outputs(), server.headers[0]['x-key']]).toEqual([0, ['a.npy'], 'secret'])
  })

  test('a second run leaves what exists and converts the rest; --force replaces', async () => {
    const { run, valuesOf } = folderOf('a.csv', 'b.csv')
    run(`a.csv ${EACH}`)
    expect(run(`a.csv b.csv ${EACH} --add 5`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/already exists: out.a\.npy/),
    })
    expect([await valuesOf('out/a.npy'), await valuesOf('out/b.npy')].flat()).toEqual([0, 0, 6, 6])
    expect(run(`a.csv b.csv ${EACH} --add 5 --force`).status).toBe(0)
    expect(await valuesOf('out/a.npy')).toEqual([5, 5])
  })

  test('bad files do not stop the rest, and every message names its file', () => {
    const { run, outputs } = folderOf('a.csv', 'bad.npz', 'c.csv')
    const { status, stderr } = run(`a.csv bad.npz missing.csv c.csv ${EACH} --compress`)
    expect([status, outputs()]).toEqual([1, ['a.npy', 'c.npy']])
    expect(stderr).toContain('warning: c.csv: npy has no compression')
    expect(stderr).toMatch(/converted 2 of 4 files.*\n2 files failed: bad.npz, missing.csv\n$/)
  })

  test.each([
    ['a.csv in/a.csv', EACH, /a.csv and in.a.csv would both/],
    ['b.csv a.csv a.txt', `${EACH} --force`, /a.csv and a.txt would both/],
    ['b.csv in/a.csv', '--out-dir in --to csv --force', /replace the input in.a.csv/],
    ['a.csv', '--out-dir out', /--to/],
    ['a.csv -', EACH, /standard input/],
    ['a.csv', `${EACH} --stack`, /--stack/],
    ['a.csv', `${EACH} --concat`, /--concat/],
    ['a.csv', `${EACH} -o x.npy`, /--out /],
    ['a.csv', `${EACH} --jobs 0`, /whole number/],
    ['a.csv', 'x.npy --jobs 2', /--out-dir/],
  ])('refuses %s %s before it writes anything', (inputs, flags, message) => {
    const { at, run } = folderOf('a.csv', 'a.txt', 'b.csv', 'in/a.csv')
    const before = readdirSync(at(), { recursive: true })
    expect(run(`${inputs} ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
    expect(readdirSync(at(), { recursive: true })).toEqual(before)
  })

  test('refuses an output that is a link to another input', () => {
    const { at, run } = folderOf('a.csv', 'b.csv', 'out/other')
    symlinkSync(at('b.csv'), at('out/a.npy'))
    expect(run(`a.csv b.csv ${EACH} --force`).status).toBe(2)
    expect(readFileSync(at('b.csv'), 'utf8')).toBe('1,1\n')
  })

  test.each([true, false])('names that differ by case collide only where it is folded: %s', (folds) => {
    const { at } = folderOf()
    const fold = (name) => (folds ? name.toLowerCase() : name)
    const spy = vi.spyOn(fs, 'existsSync').mockImplementation((path) =>
      readdirSync(dirname(`${path}`))
        .map(fold)
        .includes(fold(basename(`${path}`))),
    )
    onTestFinished(() => spy.mockRestore())
    const plan = () => planJobs(['x/Run.csv', 'y/run.csv'], at('out'), '.npy')
    if (folds) expect(plan).toThrow(/would both be written/)
    else expect(plan()).toHaveLength(2)
    expect(readdirSync(at())).toEqual([])
  })

  test('the bar counts files, and guesses no time before there is progress', () => {
    expect(filesLine({ fraction: 0.25, finished: 3, files: 10 }, 2000, 80)).toMatch(
      /^█{6}░{18} {2}25% {2}3\/10 files {2}0:06 left$/,
    )
    expect(filesLine({ fraction: 0, finished: 0, files: 10 }, 2000, 80)).toMatch(/0\/10 files$/)
  })
})

describe('worker processes', () => {
  /** Waits until `count` endless conversions are under way, and gives the ids of their processes. */
  async function start(count, ...args) {
    const folder = folderOf('small.bin')
    const huge = Array.from({ length: count }, (_, index) => `huge${index}.bin`)
    for (const name of huge) {
      writeFileSync(folder.at(name), '')
      truncateSync(folder.at(name), 2 ** 36)
    }
    const flags = `--out-dir out --to npz --dtype u1 --compress --jobs ${count}`.split(' ')
    const child = spawn(process.execPath, [CLI, 'convert', ...huge, 'small.bin', ...flags, ...args], {
      cwd: folder.at(),
      detached: true,
    })
    onTestFinished(() => void child.kill())
    const stderr = child.stderr.toArray().then((pieces) => pieces.join(''))
    const closed = once(child, 'close').then(([status]) => status)
    while (!existsSync(folder.at('out')) || folder.outputs().length < count) await sleep(10)
    const workers = folder.outputs().map((name) => Number(name.split('-')[1]))
    return { ...folder, pid: Number(child.pid), workers, stderr, closed }
  }

  test.each([
    ['Ctrl-C', -1, 'SIGINT', 130],
    ['SIGINT to the command alone', 1, 'SIGINT', 130],
    ['SIGTERM', 1, 'SIGTERM', 143],
  ])('run side by side, and %s leaves no file and no process', async (_, sign, signal, status) => {
    const { pid, workers, outputs, closed, stderr } = await start(2)
    expect(new Set(workers).size).toBe(2)
    process.kill(sign * pid, signal)
    expect([await closed, outputs(), await stderr]).toEqual([status, [], ''])
    for (const worker of workers) expect(() => process.kill(worker, 0)).toThrow(/ESRCH/)
  })

  test('remove their files when the command is killed', async () => {
    const { pid, outputs } = await start(2)
    process.kill(pid, 'SIGKILL')
    await expect.poll(outputs, { timeout: 10_000 }).toEqual([])
  })

  test('one that is killed fails its file alone', async () => {
    const { workers, outputs, closed, stderr } = await start(1)
    process.kill(workers[0], 'SIGKILL')
    expect([await closed, outputs()]).toEqual([1, ['small.npz']])
    expect(await stderr).toMatch(/huge0.bin: the process .* was killed.*failed: huge0.bin/s)
  })

  test('one that runs out of memory fails its file alone', () => {
    const { at, run, outputs } = folderOf('a.csv')
    writeFileSync(at('wide.csv'), `${'word,'.repeat(3e6)}word\n`)
    const env = { ...process.env, NODE_OPTIONS: '--max-old-space-size=24' }
    const { status, stderr } = run(`wide.csv a.csv ${EACH} --jobs 1`, { env })
    expect([status, outputs()]).toEqual([1, ['a.npy']])
    expect(stderr).toMatch(/wide.csv: .* ran out of memory/)
  })
})

test('a Zarr store is one file, to a pattern and to --out-dir', async () => {
  const { at, run, valuesOf } = folderOf('a.csv', 'b.csv')
  expect(run('*.csv --out-dir out --to zarr').status).toBe(0)
  expect(run('*.csv --out-dir out --to zarr')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/2 files already exist/),
  })
  expect(run('out/a.zarr --out-dir out --to zarr --force').stderr).toMatch(/would replace the input/)
  mkdirSync(at('out/empty'))
  expect(run('out/** --stack -o all.npy').status).toBe(0)
  expect(await valuesOf('all.npy')).toEqual([0, 0, 1, 1])
})

describe('patterns that the shell left', () => {
  test('are expanded in order, under folders with odd names', async () => {
    const { at, run, valuesOf } = folderOf(
      'r[1]/b(1).csv',
      'r[1]/a(1).csv',
      'r[1]/deep/c(1).csv',
      'r[1]/d1.csv',
      'r[1]/.e(1).csv',
    )
    expect(ndfile(['convert', at('r[1]/**/*(1).csv'), '--concat', '-o', at('all.npy')]).status).toBe(0)
    expect(await valuesOf('all.npy')).toEqual([1, 1, 0, 0, 2, 2])
    expect(run(`r[1]/d?.csv ${EACH}`).stderr).toContain('converted 1 of 1 file')
  })

  test('give way to a file of that name', async () => {
    const { run, valuesOf } = folderOf('a1.csv', 'a[1].csv')
    run('a[1].csv x.npy')
    expect(await valuesOf('x.npy')).toEqual([1, 1])
  })

  test('never supply the output', () => {
    const { at, run } = folderOf('a.csv', 'b.csv')
    expect(run('*.csv --force')).toMatchObject({ status: 2, stderr: expect.stringContaining('--out-dir') })
    run('a.csv b*.csv --force')
    expect(readFileSync(at('b.csv'), 'utf8')).toBe('1,1\n')
  })

  test.each(['info', 'stats', 'check'])('work in %s, where no match is an error', (command) => {
    const { at } = folderOf('a.csv', 'b.csv')
    const { status, stdout, stderr } = ndfile([command, '*.npy', '*.csv', '--json'], { cwd: at() })
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).file),
    ).toEqual(['a.csv', 'b.csv'])
    expect([status, stderr]).toEqual([1, expect.stringMatching(/\*\.npy: .*none matches/)])
  })
})
