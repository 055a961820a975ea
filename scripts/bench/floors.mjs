// What no reader in Node can leave out of a job: its system calls, its fresh memory, and zlib. Nothing is parsed,
// so there is no result to check.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { pipeline } from 'node:stream/promises'
import { promisify } from 'node:util'
import { createInflateRaw } from 'node:zlib'
import { filesIn } from './node-jobs.mjs'

const read = promisify(fs.read)
const PIECE = 2 ** 22
/** Past the header. At the start of a page, the kernel's copy is twice as slow on some AMD processors. */
const START = 128
const MADV_HUGEPAGE = 14
let madvise

/** With huge pages, as ndfile and NumPy ask for. */
function fresh(length) {
  const koffi = createRequire(import.meta.url)('koffi')
  madvise ??= koffi.load(null).func('int madvise(uintptr_t, size_t, int)')
  const bytes = new Uint8Array(length)
  const skipped = BigInt.asUintN(12, -koffi.address(bytes))
  madvise(koffi.address(bytes) + skipped, BigInt(length) - skipped, MADV_HUGEPAGE)
  return bytes
}

/** Reads a file in three threads. `roomFor` gives the place for each piece, and `use` gets it. */
async function readPieces(path, piece, roomFor, use) {
  const descriptor = fs.openSync(path)
  const size = fs.fstatSync(descriptor).size - START
  let next = 0
  async function reader(index) {
    for (let at = next; at < size; at = next) {
      next += piece
      const room = roomFor(at, index)
      await read(descriptor, room, 0, Math.min(piece, size - at), START + at)
      use?.(room)
    }
  }
  await Promise.all([0, 1, 2].map(reader))
  fs.closeSync(descriptor)
}

const reading = (use) => async (path) => {
  const bytes = fresh(fs.statSync(path).size)
  await readPieces(path, PIECE, (at) => bytes.subarray(at, at + PIECE), use)
  return bytes
}
const swapping = reading(({ buffer, byteOffset, length }) =>
  Buffer.from(buffer, byteOffset, length & ~7).swap64(),
)

const rooms = [0, 1, 2].map(() => new Uint8Array(2 ** 20))
const passOver = (path) => readPieces(path, rooms[0].length, (_, index) => rooms[index])

/** Passes over the file, and fills a result that is `times` as large, which is no more than the true one. */
const decoding = (times) => async (path) => {
  const passing = passOver(path)
  const result = fresh(Math.ceil(times * fs.statSync(path).size)).fill(1)
  return passing.then(() => result)
}

/** The first member of an archive follows a header of 30 bytes, its name, and an extra field. */
async function inflating(path) {
  const archive = fs.readFileSync(path)
  const member = archive.subarray(30 + archive.readUInt16LE(26) + archive.readUInt16LE(28))
  await pipeline([member], createInflateRaw({ chunkSize: 2 ** 20 }).resume())
}

/** Passes over the file, and writes one of half its size. */
async function halving(path) {
  const output = fs.openSync(`${path}.half`, 'w')
  await readPieces(
    path,
    rooms[0].length,
    (_, index) => rooms[index],
    (room) => fs.writeSync(output, room, 0, room.length / 2),
  )
  fs.closeSync(output)
  fs.rmSync(`${path}.half`)
}

const readingEach = (folder) => filesIn(folder).map((path) => fs.readFileSync(path).length)

const KINDS = [
  [reading(), 'npy npz-stored npz-stored-many mat-plain mat-complex hdf5-plain hdf5-records mat-sparse'],
  [swapping, 'fits-image fits-unsigned npy-big-endian'],
  [decoding(8 / 23), 'fits-column'],
  [decoding(0.01), 'fits-column-wide'],
  [decoding(2), 'hdf5-small-chunks mat-frames npy-half'],
  [decoding(1.25), 'csv-wide csv-narrow'],
  [decoding(2.3), 'csv-mixed fits-rice-squares'],
  [decoding(2.6), 'csv-quoted fits-rice'],
  [(path) => passOver(path).then(() => passOver(path)), 'stats'],
  [passOver, 'mat-cells mat-text-cells hdf5-many hdf5-groups netcdf-many mat-many hdf5-text npy-text'],
  [inflating, 'npz-deflated npz-frames'],
  [halving, 'cast-float cast-integer'],
  [readingEach, 'small-npy small-npz'],
]

export const FLOORS = Object.fromEntries(
  KINDS.flatMap(([floor, names]) =>
    names.split(' ').map((name) => [name, { work: (_, path) => floor(path) }]),
  ),
)
