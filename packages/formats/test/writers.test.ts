/** Several writers, and writers that stop or die, as real processes. */
import fs, { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { appendRows, convert, loadArray, open, openAppender, save } from 'ndfile'
import { describe, expect, test } from 'vitest'
import { failure } from '../../../test/support/expected'
import { listener, quiet, ROOT, scratchFolder } from '../../../test/support/files'
import { start, startProgram, WITH_AND_WITHOUT_KOFFI } from '../../../test/support/processes'

const valuesOf = async (path, options = {}) =>
  Array.from((await loadArray(path, { ...quiet, ...options })).data, Number)

/** A writer that has written part of a large append, and waits to be resumed. It has stopped itself. */
async function stoppedWriter(path, env = {}) {
  const { size } = statSync(path)
  const writer = startProgram(
    `import fs from 'node:fs'
    const { writeSync } = fs
    fs.writeSync = (...args) => {
      const count = writeSync(...args)
      if (fs.statSync('${path}').size === ${size}) return count
      fs.writeSync = writeSync
      writeSync(1, 'stopped')
      process.kill(process.pid, 'SIGSTOP')
      return count
    }
    await ndfile.appendRows('${path}', new Float64Array(2 ** 20).fill(7))`,
    env,
  )
  await writer.says('stopped')
  return writer
}

async function killedWriter(path, env = {}) {
  const { child, ended } = await stoppedWriter(path, env)
  child.kill('SIGKILL')
  await ended
}

describe.each(WITH_AND_WITHOUT_KOFFI)('%s', (_, env) => {
  const append = (path) =>
    startProgram(`await ndfile.appendRows('${path}', [2], { lockTimeout: 0 })`, env).ended

  test('a stopped writer keeps its lock however old that is, and readers see none of its append', async () => {
    const at = scratchFolder()
    await appendRows(at('log.npy'), [1])
    const first = await stoppedWriter(at('log.npy'), env)
    for (const name of ['', ...readdirSync(at('log.npy.lock'))])
      fs.utimesSync(join(at('log.npy.lock'), name), 0, 0)
    expect((await append(at('log.npy'))).stderr).toContain(`another writer, process ${first.child.pid},`)
    const { warnings, onWarning } = listener()
    expect([await valuesOf(at('log.npy'), { onWarning }), warnings]).toEqual([[1], []])
    first.child.kill('SIGCONT')
    expect((await first.ended).status).toBe(0)
    const values = await valuesOf(at('log.npy'))
    expect([values.length, values.lastIndexOf(1), new Set(values).size]).toEqual([1 + 2 ** 20, 0, 2])
  })

  test.each(['npy', 'csv', 'h5'])(
    "a dead writer's lock is free at once, and its part of a .%s append goes",
    async (extension) => {
      const at = scratchFolder()
      const path = at(`log.${extension}`)
      await appendRows(path, [1])
      await killedWriter(path, env)
      expect(await append(path)).toMatchObject({
        status: 0,
        stderr: expect.stringContaining('has been undone'),
      })
      expect([await valuesOf(path), readdirSync(at())]).toEqual([[1, 2], [`log.${extension}`]])
    },
  )

  test("an append leaves the host's signals alone", async () => {
    const program = startProgram(
      `const appender = await ndfile.openAppender('${scratchFolder()('log.npy')}')
      for (const row of [1, 2]) await appender.appendRows([row])
      console.log(process.eventNames().filter((name) => String(name).startsWith('SIG')))`,
      env,
    )
    expect(await program.ended).toMatchObject({ status: 0, stdout: '[]\n' })
  })
})

test.each(['koffi', 'plain', 'mixed'])(
  'four writers that are stopped and killed lose nothing (%s)',
  async (mode) => {
    const { status, stdout, stderr } = await start(process.execPath, [
      join(ROOT, 'scripts/race.mjs'),
      '11',
      mode,
    ]).ended
    expect([status, stderr]).toEqual([0, ''])
    expect(JSON.parse(stdout).kills).toBeGreaterThan(5)
  },
  300_000,
)

test.each([
  [1, 'the journal', [1]],
  [2, 'the row', [1]],
  [3, 'the count', [1, 2]],
])('a small append that is killed after write %i, of %s, is whole or absent', async (writes, _, expected) => {
  const at = scratchFolder()
  await appendRows(at('log.npy'), [1])
  const { stdout } = await startProgram(
    `import fs from 'node:fs'
    const appender = await ndfile.openAppender('${at('log.npy')}')
    const { writeSync } = fs
    let left = ${writes}
    fs.writeSync = (...args) => {
      const count = writeSync(...args)
      if (--left === 0) process.kill(process.pid, 'SIGKILL')
      return count
    }
    await appender.appendRows([2])
    console.log('returned')`,
  ).ended
  expect([stdout, await valuesOf(at('log.npy')), readdirSync(at())]).toEqual(['', expected, ['log.npy']])
  expect(statSync(at('log.npy')).size).toBe(128 + 8 * expected.length)
})

describe("a dead writer's journal", () => {
  async function prepare() {
    const at = scratchFolder()
    await appendRows(at('log.csv'), [1])
    await killedWriter(at('log.csv'))
    return { at, path: at('log.csv'), ...listener() }
  }

  test('is obeyed by a reader, also through a link', async () => {
    const { at, path, warnings, onWarning } = await prepare()
    fs.symlinkSync(path, at('link.csv'))
    expect(await valuesOf(at('link.csv'), { onWarning })).toEqual([1])
    expect([readFileSync(path, 'utf8'), readdirSync(at()), warnings]).toEqual([
      '1\n',
      ['link.csv', 'log.csv'],
      [expect.stringMatching(/undone/)],
    ])
  })

  test('hides the unfinished append from a reader that cannot take the lock', async () => {
    const { path, warnings, onWarning } = await prepare()
    fs.rmSync(`${path}.lock`, { recursive: true })
    fs.writeFileSync(`${path}.lock`, '')
    const before = readFileSync(path)
    expect([await valuesOf(path, { onWarning }), warnings]).toEqual([
      [1],
      [expect.stringMatching(/as it was before/)],
    ])
    expect(readFileSync(path).equals(before)).toBe(true)
  })

  test('never takes away what another program has added since', async () => {
    const { path, warnings, onWarning } = await prepare()
    fs.appendFileSync(path, '\n9\n')
    expect((await valuesOf(path, { onWarning })).at(-1)).toBe(9)
    expect(warnings[0]).toMatch(/cannot be undone/)
  })

  test('is not applied to another file of the same name and contents', async () => {
    const { at, path, warnings, onWarning } = await prepare()
    const bytes = readFileSync(path)
    fs.writeFileSync(at('new'), bytes)
    fs.renameSync(at('new'), path)
    await valuesOf(path, { onWarning })
    expect(warnings[0]).toMatch(/cannot be undone/)
    expect([readFileSync(path).equals(bytes), readdirSync(at())]).toEqual([true, ['log.csv']])
  })
})

describe('an appender', () => {
  test.each([
    ['replaced', (path) => save(path, [5, 6], quiet), [5, 6, 3]],
    ['moved away', (path) => fs.renameSync(path, `${path}.old`), [3]],
  ])('whose file is %s goes on in the one of that name', async (_, change, expected) => {
    const path = scratchFolder()('log.npy')
    const { warnings, onWarning } = listener()
    const appender = await openAppender(path, { onWarning })
    for (const row of [1, 2]) await appender.appendRows([row])
    await change(path)
    await appender.appendRows([3])
    await appender.close()
    expect([await valuesOf(path), warnings]).toEqual([
      expected,
      [expect.stringMatching(/replaced, moved or removed/)],
    ])
  })

  test('whose lock has been removed writes no more', async () => {
    const path = scratchFolder()('log.npy')
    const appender = await openAppender(path)
    fs.rmSync(`${path}.lock`, { recursive: true })
    await expect(appender.appendRows([1])).rejects.toThrow(failure('io', /Nothing was written/))
    await appender.close()
    expect(existsSync(path)).toBe(false)
  })

  test('honours the lease of version 0.1 until it runs out', async () => {
    const path = scratchFolder()('log.npy')
    fs.mkdirSync(`${path}.lock`)
    fs.utimesSync(`${path}.lock`, new Date(), new Date(Date.now() + 60_000))
    await expect(appendRows(path, [1], { lockTimeout: 0 })).rejects.toThrow(failure('io', /another writer/))
    fs.utimesSync(`${path}.lock`, 0, 0)
    await appendRows(path, [2], { lockTimeout: 0 })
    expect([await valuesOf(path), existsSync(`${path}.lock`)]).toEqual([[2], false])
  })

  test('never takes the lock of a process that it cannot see', async () => {
    const path = scratchFolder()('log.npy')
    fs.mkdirSync(`${path}.lock`)
    fs.writeFileSync(`${path}.lock/pid.x.4194000-1-1-b@elsewhere`, '')
    await expect(appendRows(path, [1], { lockTimeout: 0 })).rejects.toThrow(
      failure('io', /on elsewhere.*remove .*log.npy.lock/),
    )
  })
})

test('a reader sees whole appends only, and no damage, while a writer is busy', async () => {
  const path = scratchFolder()('log.npy')
  await appendRows(path, [0, 0, 0])
  const writer = startProgram(`
    const appender = await ndfile.openAppender('${path}')
    for (console.log('begun'); ; ) await appender.appendRows([0, 0, 0])`)
  await writer.says('begun')
  const { warnings, onWarning } = listener()
  const rests = new Set()
  for (let i = 0; i < 500; i++) {
    const file = await open(path, { onWarning })
    rests.add((await file.variable()).shape[0] % 3)
    await file.close()
  }
  expect([[...rests], warnings]).toEqual([[0], []])
})

test('without koffi, a writer that comes by another hard link waits too', async () => {
  const at = scratchFolder()
  await appendRows(at('a.npy'), [1])
  fs.linkSync(at('a.npy'), at('b.npy'))
  const appender = await openAppender(at('a.npy'))
  const other = startProgram(`await ndfile.appendRows('${at('b.npy')}', [2], { lockTimeout: 0 })`, {
    NDFILE_NO_NATIVE: '1',
  })
  expect((await other.ended).stderr).toContain('open and locked')
  await appender.close()
})

test('a path means what it means to the system, and may be long', async () => {
  const at = scratchFolder()
  const name = `${'x'.repeat(245)}.npy`
  fs.mkdirSync(at('store/run'), { recursive: true })
  fs.symlinkSync(at('store/run'), at('current'))
  for (const row of [1, 2]) await appendRows(`${at('current')}/../${name}`, [row])
  expect(await valuesOf(at(`store/${name}`))).toEqual([1, 2])
})

test('converting a file onto itself waits for its appender', async () => {
  const path = scratchFolder()('log.npy')
  const appender = await openAppender(path)
  await appender.appendRows([1])
  const converted = convert(path, path, { force: true, scale: 10 })
  await sleep(200)
  await appender.appendRows([2])
  await appender.close()
  await converted
  expect(await valuesOf(path)).toEqual([10, 20])
})
