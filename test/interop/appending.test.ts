import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { appendArray, appendRows, openAppender } from 'ndfile'
import { expect, test } from 'vitest'
import { failure } from '../support/expected'
import { fixture, quiet, ROOT, scratchFolder } from '../support/files'
import { start, startProgram, WITH_AND_WITHOUT_KOFFI } from '../support/processes'
import { readWith, tool } from '../support/reference'

function copyOf(name) {
  const path = scratchFolder()(name.replace('/', '-'))
  copyFileSync(fixture(name), path)
  return path
}

const h5pyWriter = (path) => start(join(ROOT, 'scripts/python'), [join(ROOT, 'scripts/h5py_writer.py'), path])
const namesIn = (path) => Object.keys(readWith('hdf5', [path])[path]).filter((name) => !/[#@]/.test(name))

test.each(WITH_AND_WITHOUT_KOFFI)('%s, an append waits for h5py, or is refused', async (_, env) => {
  const path = copyOf('appending/h5py.h5')
  const h5py = h5pyWriter(path)
  await h5py.says('open')
  const append = (lockTimeout) =>
    startProgram(
      `console.log('begun'); await ndfile.appendArray('${path}', { ours: [1] }, { lockTimeout: ${lockTimeout} })`,
      env,
    )
  expect((await append(100).ended).stderr).toContain('another program, such as h5py')
  const patient = append(60_000)
  await patient.says('begun')
  h5py.child.stdin.end()
  expect([(await patient.ended).status, namesIn(path)]).toEqual([0, ['log', 'ours', 'theirs']])
})

test('h5py cannot open a file that an appender holds, even one that the appender made', async () => {
  const path = scratchFolder()('log.h5')
  const appender = await openAppender(path)
  await appender.appendRows([1])
  expect((await h5pyWriter(path).ended).stderr).toContain('unable to lock file')
  await appender.close()
})

test('what h5py adds after a writer was killed is kept', async () => {
  const path = copyOf('appending/h5py.h5')
  const onProgress = `({ done }) => done > 2 ** 24 && process.kill(process.pid, 'SIGKILL')`
  const { size } = await startProgram(
    `await ndfile.appendArray('${path}', { lost: new Float64Array(2 ** 22) }, { onProgress: ${onProgress} })`,
  ).ended.then(() => ({ size: readFileSync(path).length }))
  expect([size > 2 ** 22, namesIn(path)]).toEqual([true, ['log']])
  const h5py = h5pyWriter(path)
  h5py.child.stdin.end()
  await h5py.ended
  await appendRows(path, [1], { ...quiet, name: 'ours' })
  expect(namesIn(path)).toEqual(['log', 'ours', 'theirs'])
})

test.each(['', 'a prefix'])("an archive's old entries stay as they are (%s)", async (prefix) => {
  const path = copyOf('appending/cp437.npz')
  const before = Buffer.concat([Buffer.from(prefix && `PK\x03\x04${prefix}`), readFileSync(path)])
  writeFileSync(path, before)
  await appendArray(path, { λ: [1] })
  await expect(appendArray(path, { café: [1] })).rejects.toThrow(failure('usage', /already has "café"/))
  const after = readFileSync(path)
  expect(Object.keys(readWith('npy', [path])[path])).toEqual(['café', 'λ'])
  expect(after.includes(before.subarray(before.indexOf('PK\x01\x02'), before.indexOf('PK\x05\x06')))).toBe(
    true,
  )
  expect(after.toString('latin1')).toMatch(/of the archive$/)
})

test('Octave and SciPy find what was added to a .mat file that has a subsystem', async () => {
  const path = copyOf('appending/subsystem.mat')
  const appender = await openAppender(path)
  for (const [name, value] of Object.entries({ first: 1, second: 2 }))
    await appender.appendArray(value, { name })
  await appender.close()
  const program = `load('${path}'); printf('%g ', plain, first, second)`
  expect(tool('octave-cli', ['--quiet', '--norc', '--no-history', '--eval', program], 'octave')).toBe(
    '7 1 2 ',
  )
  expect(readWith('mat', [path])[path].second.values).toEqual([[2]])
})
