/** What a command leaves behind when it fails, is interrupted, or writes to something unusual. */
import { execFileSync, spawnSync } from 'node:child_process'
import fs, { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { appendRows, encode, loadArray, save } from 'ndfile'
import { describe, expect, test, vi } from 'vitest'
import { CLI, ndfile } from '../../../test/support/cli'
import { failure } from '../../../test/support/expected'
import { listener, quiet, scratchFolder } from '../../../test/support/files'
import { start, startProgram, until } from '../../../test/support/processes'

const shell = (cwd, line) =>
  spawnSync('sh', ['-c', `ndfile() { "$0" "${CLI}" "$@"; }; ${line}`, process.execPath], {
    cwd,
    encoding: 'utf8',
  })

describe.each([
  ['log.npy', ['--rows']],
  ['log.csv', ['--rows']],
  ['log.h5', ['--rows']],
  ['log.h5', []],
  ['log.mat', [], 'mat73'],
  ['log.npz', []],
])('an append to %s %j leaves it byte for byte, and nothing beside it', (name, flags, format) => {
  async function prepare(size) {
    const at = scratchFolder()
    await (flags.length > 0
      ? appendRows(at(name), Int32Array.of(1))
      : save(at(name), { old: [1] }, { format }))
    writeFileSync(at('in.bin'), '')
    fs.truncateSync(at('in.bin'), size)
    const before = readFileSync(at(name))
    const args = ['append', at(name), at('in.bin'), '--dtype', 'f8', '--as', 'i4', ...flags]
    const expectUntouched = () =>
      expect([readFileSync(at(name)).equals(before), readdirSync(at())]).toEqual([true, ['in.bin', name]])
    return { at, args, expectUntouched, size: before.length }
  }

  test('after Ctrl-C', async () => {
    const { at, args, expectUntouched, size } = await prepare(2 ** 36)
    const { child, ended } = start(process.execPath, [CLI, ...args])
    const copying = () => fs.existsSync(at(`${name}.lock`)) && readdirSync(at(`${name}.lock`)).length > 1
    await until(() => statSync(at(name)).size > size || copying())
    child.kill('SIGINT')
    expect((await ended).status).toBe(130)
    expectUntouched()
  })

  test('when there is no more room', async () => {
    const { at, args, expectUntouched } = await prepare(2 ** 24)
    expect(shell(at(), `ulimit -f 1000; ndfile ${args.join(' ')}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: .*cannot write/),
    })
    expectUntouched()
  })

  test('when its very last value is refused', async () => {
    const { at, args, expectUntouched } = await prepare(2 ** 24)
    fs.appendFileSync(at('in.bin'), Buffer.from(Float64Array.of(0.5).buffer))
    expect(ndfile(args)).toMatchObject({ status: 1, stderr: expect.stringContaining('0.5') })
    expectUntouched()
  })

  test('when a later input is missing', async () => {
    const { at, args, expectUntouched } = await prepare(80)
    expect(ndfile([...args, at('missing.bin')])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('missing.bin'),
    })
    expectUntouched()
  })
})

test('raw rows are not added to a text table', () => {
  const at = scratchFolder()
  writeFileSync(at('log.dat'), '1.0 2.0\n3.0 4.0\n')
  const args = ['append', at('log.dat'), '-', '--rows']
  expect(ndfile(args, { input: '5.5,6.5\n' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('text table'),
  })
  expect(ndfile([...args, '--to', 'csv'], { input: '5.5,6.5\n' }).status).toBe(0)
  expect(readFileSync(at('log.dat'), 'utf8')).toBe('1.0 2.0\n3.0 4.0\n5.5 6.5\n')
})

test.each([
  ['/dev/stdout', '>>'],
  ['/dev/fd/5', '5>>'],
  ['link', '>>'],
])('%s is a stream, so a log behind it keeps what it had', (name, redirection) => {
  const at = scratchFolder()
  writeFileSync(at('in.csv'), '1,2\n')
  writeFileSync(at('log'), 'old\n')
  fs.symlinkSync('/proc/self/fd/1', at('link'))
  expect(shell(at(), `ndfile convert in.csv ${name} --to tsv ${redirection} log`)).toMatchObject({
    status: 0,
    stderr: '',
  })
  expect(readFileSync(at('log'), 'utf8')).toBe('old\n1\t2\n')
})

describe('a named pipe', () => {
  function prepare() {
    const at = scratchFolder()
    execFileSync('mkfifo', [at('pipe')])
    writeFileSync(at('in.csv'), '1,2\n')
    return at
  }

  test.each([
    ['pipe', 'out.npy'],
    ['in.csv', 'pipe'],
  ])('does not keep convert %s %s from ending on Ctrl-C', async (input, output) => {
    const at = prepare()
    const { child, ended } = start(process.execPath, [CLI, 'convert', at(input), at(output), '--to', 'npy'])
    await sleep(2000)
    child.kill('SIGINT')
    expect([130, 'SIGINT']).toContain((await ended).status)
  })

  test('is read and written, whoever comes first', async () => {
    const at = prepare()
    const npy = Buffer.from(
      await encode(
        Int32Array.from({ length: 100_000 }, (_, i) => i),
        { format: 'npy' },
      ),
    )
    writeFileSync(at('in.npy'), npy)
    for (const [first, second] of [
      ['', 'sleep 1;'],
      ['sleep 1;', ''],
    ]) {
      shell(
        at(),
        `(${first} ndfile convert in.npy pipe --to npy) & ${second} ndfile convert pipe out.npy -f; wait`,
      )
      expect(readFileSync(at('out.npy')).equals(npy)).toBe(true)
      fs.rmSync(at('out.npy'))
    }
  })

  test('cannot be appended to', async () => {
    await expect(appendRows(prepare()('pipe'), [1], { format: 'npy' })).rejects.toThrow(failure('io', /pipe/))
  })

  test('is waited for only until the signal', async () => {
    await expect(loadArray(prepare()('pipe'), { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
      name: 'TimeoutError',
    })
  })
})

test('a program that exits on Ctrl-C leaves no part of a save', async () => {
  const at = scratchFolder()
  const { ended } = startProgram(`
    process.on('SIGINT', () => process.exit(130))
    const onProgress = () => process.kill(process.pid, 'SIGINT')
    await ndfile.save('${at('out.npz')}', new Float64Array(2 ** 25), { compress: true, onProgress })`)
  expect([(await ended).status, readdirSync(at())]).toEqual([130, []])
})

describe('permissions', () => {
  test('pass to a file that replaces another, and to its torn tail', async () => {
    const path = scratchFolder()('log.npy')
    await save(path, [1])
    // Only root may give a file away.
    const [uid, gid] = process.getuid() === 0 ? [1234, 5678] : [process.getuid(), process.getgid()]
    fs.chownSync(path, uid, gid)
    fs.chmodSync(path, 0o640)
    await save(path, [2])
    fs.appendFileSync(path, 'x')
    await appendRows(path, [3], quiet)
    for (const file of [path, `${path}.torn`])
      expect(statSync(file)).toMatchObject({ uid, gid, mode: 0o100640 })
  })

  test.each([
    ['fchmodSync', /old mode/],
    ['fsyncSync', /folder cannot be synced/],
  ])('a failing %s is a warning, since the data is safe', async (call, warning) => {
    const path = scratchFolder()('x.npy')
    await save(path, [1])
    fs.chmodSync(path, 0o644)
    const spy = vi.spyOn(fs, call).mockImplementation(() => {
      throw new Error('not supported')
    })
    const { warnings, onWarning } = listener()
    await save(path, [2], { sync: true, onWarning }).finally(() => spy.mockRestore())
    expect([(await loadArray(path)).toArray(), warnings]).toEqual([[2], [expect.stringMatching(warning)]])
  })
})
