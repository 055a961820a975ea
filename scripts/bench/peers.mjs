// Other JavaScript libraries, and the jobs that each can do, in the form of node-jobs.mjs.
// `values(result)` puts a result in storage order, outside the timing.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { filesIn, inTurn } from './node-jobs.mjs'

const VERSIONS = { npyjs: '1.2.0', 'numpy-ts': '1.7.0', 'mat-for-js': '1.1.0' }
const folder = join(tmpdir(), 'ndfile-bench', 'peers')
const importer = join(folder, 'import.mjs')
const installed = async (name) => (await import(pathToFileURL(importer))).default(name)

function bufferOf(path) {
  const { buffer, byteOffset, length } = readFileSync(path)
  return buffer.byteLength === length ? buffer : buffer.slice(byteOffset, byteOffset + length)
}

const parseNpy = ({ parse }, path) => parse(bufferOf(path))
const loadNpy = (np, path) => np.loadNpy(path)
const archive = { work: async (np, path) => [...(await np.loadNpzFile(path)).arrays.values()] }
const readMat = ({ read }, path) => read(bufferOf(path)).data
const columnsOf = (rows) => rows[0].map((_, column) => Float64Array.from(rows, (row) => row[column]))
const matrices = { work: readMat, values: (data) => Object.values(data).map(columnsOf) }
const dataset = {
  work({ File }, path) {
    const file = new File(path, 'r')
    const { value } = file.get('x')
    file.close()
    return value
  },
}

export const PEERS = {
  npyjs: {
    load: () => installed('npyjs'),
    jobs: {
      'load-npy': { work: parseNpy },
      'save-npy': {
        given: parseNpy,
        work: ({ dump }, { data, shape }, path) => writeFileSync(path, new Uint8Array(dump(data, shape))),
      },
      'small-npy': { work: (npyjs, folder) => filesIn(folder).map((path) => parseNpy(npyjs, path)) },
    },
  },
  'numpy-ts': {
    load: () => installed('numpy-ts/node'),
    jobs: {
      'load-npy': { work: loadNpy },
      'save-npy': { given: loadNpy, work: (np, x, path) => np.saveNpy(path, x) },
      'load-npz-stored': archive,
      'load-npz-one': archive,
      'load-npz-eight': archive,
      'save-npz': { given: loadNpy, work: (np, x, path) => np.savez_compressed(path, { x }) },
      'load-csv': { work: (np, path) => np.loadtxt(path, { delimiter: ',' }) },
      'save-csv': {
        given: loadNpy,
        work: (np, table, path) => np.savetxt(path, table, { delimiter: ',', fmt: '%.2f' }),
      },
      'small-npy': { work: (np, folder) => inTurn(filesIn(folder), (path) => np.loadNpy(path)) },
    },
  },
  'mat-for-js': {
    load: () => installed('mat-for-js'),
    jobs: {
      'load-mat-one': matrices,
      'load-mat-eight': matrices,
      'load-mat-plain': matrices,
      'load-structs': { work: readMat },
    },
  },
  h5wasm: {
    async load() {
      const { File, ready } = await import('h5wasm/node')
      await ready
      return { File }
    },
    jobs: { 'load-hdf5': dataset, 'load-hdf5-gzip': dataset },
  },
}

export const loadPeer = async (peer, job) => [await PEERS[peer].load(), PEERS[peer].jobs[job]]

export function installPeers() {
  if (existsSync(importer)) return
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: VERSIONS }))
  execFileSync('npm', ['install', '--silent'], { cwd: folder, stdio: 'inherit' })
  writeFileSync(importer, 'export default (name) => import(name)\n')
}
