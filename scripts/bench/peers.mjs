// Other JavaScript libraries, and the jobs that each can do, in the form of node-jobs.mjs.
// `values(result)` puts a result in storage order, outside the timing.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { filesIn, inTurn, ZARR_CHUNKS } from './node-jobs.mjs'

const VERSIONS = {
  npyjs: '1.2.0',
  'numpy-ts': '1.7.0',
  'mat-for-js': '1.1.0',
  zarrita: '0.7.7',
  '@zarrita/storage': '0.2.1',
}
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

const openStored = ({ zarr, Store }, path) =>
  zarr.open.v2(zarr.root(new Store(path)).resolve('x'), { kind: 'array' })
const fromStore = { work: async (peer, path) => (await peer.zarr.get(await openStored(peer, path))).data }

/** zarrita creates only version 3, which zarr-python 2 could not check, but fills an array of either version. */
const toStore = (compressor) => ({
  given: ({ npyjs }, path) => parseNpy(npyjs, path),
  async work(peer, { data, shape }, path) {
    const dtype = data instanceof Float64Array ? '<f8' : '<u2'
    const array = { shape, chunks: ZARR_CHUNKS[shape.length], dtype, compressor, order: 'C' }
    mkdirSync(join(path, 'x'), { recursive: true })
    writeFileSync(join(path, '.zgroup'), JSON.stringify({ zarr_format: 2 }))
    writeFileSync(
      join(path, 'x/.zarray'),
      JSON.stringify({ zarr_format: 2, fill_value: 0, filters: null, ...array }),
    )
    const stride = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1))
    await peer.zarr.set(await openStored(peer, path), null, { data, shape, stride })
  },
})
const toBlosc = toStore({ id: 'blosc', cname: 'lz4', clevel: 5, shuffle: 1, blocksize: 0 })
const toZstd = toStore({ id: 'zstd', level: 3 })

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
  zarrita: {
    setsGoal: true,
    load: async () => ({
      zarr: await installed('zarrita'),
      Store: (await installed('@zarrita/storage/fs')).default,
      npyjs: await installed('npyjs'),
    }),
    jobs: {
      'zarr-blosc': fromStore,
      'zarr-zstd': fromStore,
      'zarr-blosc-frames': fromStore,
      'zarr-zstd-frames': fromStore,
      'save-zarr-blosc': toBlosc,
      'save-zarr-zstd': toZstd,
      'save-zarr-blosc-frames': toBlosc,
      'save-zarr-zstd-frames': toZstd,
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
  if (
    existsSync(importer) &&
    Object.keys(VERSIONS).every((name) => existsSync(join(folder, 'node_modules', name)))
  )
    return
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: VERSIONS }))
  execFileSync('npm', ['install', '--silent'], { cwd: folder, stdio: 'inherit' })
  writeFileSync(importer, 'export default (name) => import(name)\n')
}
