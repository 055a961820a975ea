import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { array, save } from 'ndfile'
import { expect, test } from 'vitest'
import { CLI } from '../support/cli'
import { fixture, ROOT, scratchFolder } from '../support/files'
import { start, until } from '../support/processes'
import { python } from '../support/reference'
import { sendRange, serve } from '../support/server'

const startPython = (script, args, env?) =>
  start(join(ROOT, 'scripts/python'), [join(ROOT, script), ...args], env)
const drive = (...args) => startPython('python/ndfile_dask.py', args).ended
const CUBE = fixture('npy/cube.npy')

/** For `--ndfile`: shell commands that come before the real one, and flags that come after. */
function wrapped(at, before, flags = '') {
  writeFileSync(at('ndfile.sh'), `${before}\nexec '${process.execPath}' '${CLI}' "$@" ${flags}\n`)
  return `sh '${at('ndfile.sh')}'`
}

async function startNode(role, file) {
  const node = startPython('scripts/dask_cluster.py', [role, file], { TMPDIR: join(file, '..') })
  await Promise.race([node.says('ready'), node.ended.then(({ stderr }) => Promise.reject(new Error(stderr)))])
  return node
}

test('a store is whole although a worker is killed in the middle of a part', async () => {
  const at = scratchFolder()
  const [rows, columns] = [96, 2 ** 18]
  const values = new Uint32Array(rows * columns)
  for (let i = 0; i < values.length; i++) values[i] = i
  await save(at('x.npy'), array(values, { shape: [rows, columns] }))
  const bytes = readFileSync(at('x.npy'))
  // The last row of part 2/3. The first to ask for it gets no answer.
  const withheld = bytes.length - 32.5 * 4 * columns
  const askers = []
  const server = await serve((request, response) => {
    const [first, last] = request.headers.range.match(/\d+/g).map(Number)
    if (first <= withheld && withheld <= last && askers.push(request.headers['x-pids']) === 1) return
    sendRange(request, response, bytes)
  })
  await startNode('scheduler', at('scheduler.json'))
  const workers = await Promise.all([1, 2].map(() => startNode('worker', at('scheduler.json'))))

  const ended = drive(
    ...['--scheduler-file', at('scheduler.json'), '--parts', '3', '--retries', '0'],
    ...['--ndfile', wrapped(at, '', '--http-header "x-pids: $PPID $$"')],
    ...[server.url('x.npy'), at('x.zarr'), '--chunks', `1,${columns}`, '--timeout', '0'],
  )
  await Promise.race([until(() => askers.length > 0 && existsSync(at('x.zarr/arr_0/32.0'))), ended])
  expect(existsSync(at('x.zarr/arr_0/63.0'))).toBe(false)
  const [worker, part] = askers[0].split(' ').map(Number)
  expect(workers.map(({ child }) => child.pid)).toContain(worker)
  for (const pid of [worker, part]) process.kill(pid, 'SIGKILL')

  const { status, stderr } = await ended
  expect(status, stderr).toBe(0)
  expect(stderr).toMatch(/^3\/3 parts.*\nfinished/m)
  expect(askers.map((pids) => Number.parseInt(pids, 10) === worker)).toEqual([true, false])
  expect(Number(python('zarr_equals.py', [at('x.zarr'), at('x.npy')]))).toBe(rows * columns)
  expect(readdirSync(at('x.zarr')).sort()).toEqual(['.zattrs', '.zgroup', '.zmetadata', 'arr_0'])
})

test('a local cluster tries a part again, and shows a warning once', async () => {
  const at = scratchFolder()
  const ndfile = wrapped(at, `[ "$3" = 2/2 ] && mkdir '${at('failed')}' 2>/dev/null && kill -9 $$`)
  const { status, stderr } = await drive(CUBE, at('x.zarr'), '--chunks=2,2', '--parts=2', '--ndfile', ndfile)
  expect(status, stderr).toBe(0)
  expect(stderr).toContain('part 2/2 failed, and is tried again')
  expect(stderr.match(/warning: --chunks/g)).toHaveLength(1)
  expect(Number(python('zarr_equals.py', [at('x.zarr'), CUBE]))).toBe(120)
})

test("a part's lasting error is shown once, and stops the parts that are running", async () => {
  const at = scratchFolder()
  const waits = `touch '${at('begun')}'; exec sleep 600`
  const fails = `until [ -e '${at('begun')}' ]; do sleep 0.01; done; echo >> '${at('tries')}'`
  const ndfile = wrapped(at, `if [ "$3" = 1/2 ]; then ${waits}; else ${fails}; fi`)
  const { status, stderr } = await drive(
    'no.npy',
    at('x.zarr'),
    '--workers=2',
    '--parts=2',
    '--ndfile',
    ndfile,
  )
  expect(status).toBe(1)
  expect(stderr.match(/no\.npy/g)).toHaveLength(1)
  expect(stderr).toMatch(/error: part 2\/2 failed 3 times, last on tcp:\/\/127.0.0.1:\d+: no\.npy/)
  expect(readFileSync(at('tries'), 'utf8')).toHaveLength(3)
})

test.each([
  ['wrong usage', ['--codec=zip'], 2, /failed on .*'zip' is invalid/],
  ['a worker without ndfile', ['--ndfile=no-ndfile'], 1, /failed on .*cannot run no-ndfile.*on every worker/],
])('%s is not tried again', async (_, flags, expected, message) => {
  const { status, stderr } = await drive(CUBE, scratchFolder()('x.zarr'), ...flags)
  expect(status).toBe(expected)
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/again|Traceback/)
})
