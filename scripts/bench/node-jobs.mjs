// Each job, and ndfile's side of it. Python's side is in python_jobs.py, and the files are made by inputs.py.
//
// A row is a name, a label, the most that our time should be of Python's, the input, and how the job is done:
//   work(ndfile, given, output)   what is timed
//   given(ndfile, path)           what it starts from, if not the input's path
//   output                        the extension of the file that it writes
//   command(path, output)         the same job in a shell, and `printed(text)` the result in what that prints
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

export async function inTurn(items, work) {
  const results = []
  for (const item of items) results.push(await work(item))
  return results
}

export const filesIn = (folder) =>
  readdirSync(folder)
    .sort()
    .map((name) => join(folder, name))

const loading = { work: ({ load }, path) => load(path) }
const loadingArray = { work: ({ loadArray }, path) => loadArray(path) }
const column = { work: ({ loadArray }, path) => loadArray(path, { name: 'flux' }) }
const loadingEach = ({ work }) => ({
  work: (ndfile, folder) => inTurn(filesIn(folder), (path) => work(ndfile, path)),
})
const reordering = { given: loadingArray.work, work: (_, x) => x.copy('F') }
const saving = (output, options, arrange = (x) => x) => ({
  output,
  given: loadingArray.work,
  work: ({ save }, x, path) => save(path, arrange(x), options),
})

const withNotes = (node) => (node.dtype ? [node, node.attrs.note] : Object.values(node).map(withNotes))
const noted = { work: async ({ load }, path) => withNotes(await load(path)) }

const records = {
  async work({ openFortran }, path) {
    const file = await openFortran(path)
    return inTurn(Array(file.count), () => file.read('f8')).finally(file.close)
  },
}

const toGzipHdf5 = (chunks) => ({
  output: 'h5',
  work: ({ convert }, path, output) => convert(path, output, { compress: true, level: 2, chunks }),
  command: (path, output) => ['convert', path, output, '--compress', '--level=2', `--chunks=${chunks}`],
})

const inHundredths = ([{ min, max, mean, std }]) => [min, max, mean, std].map((x) => Math.round(x * 100))
const summarising = {
  work: async ({ stats }, path) => inHundredths(await stats(path)),
  command: (path) => ['stats', path, '--json'],
  printed: (text) => inHundredths(JSON.parse(text).variables),
}

const compress = { compress: true }

// biome-ignore format: a job to a line
const LARGE = [
  ['load-npy', 'load .npy', 0.9, 'large.npy'],
  ['save-npy', 'save .npy', 1.1, 'large.npy', saving('npy')],
  ['load-npz-stored', 'load stored .npz, CRC checked', 0.7, 'large-stored.npz'],
  ['load-npz-one', 'load compressed .npz, one array', 0.95, 'large-one.npz'],
  ['load-npz-eight', 'load compressed .npz, eight arrays', 0.6, 'large-eight.npz'],
  ['load-mat-one', 'load compressed .mat, one array', 0.95, 'large-one.mat'],
  ['load-mat-eight', 'load compressed .mat, eight arrays', 0.6, 'large-eight.mat'],
  ['save-npz', 'save compressed .npz', 0.15, 'large.npy', saving('npz', compress, (x) => ({ x }))],
  ['save-mat', 'save compressed .mat', 0.15, 'large.npy', saving('mat', compress, (x) => ({ x: x.T }))],
  ['load-mat-plain', 'load plain .mat', 0.4, 'large-plain.mat'],
  ['load-hdf5', 'load HDF5, contiguous', 0.8, 'large-plain.h5'],
  ['load-hdf5-gzip', 'load HDF5, gzip chunks', 0.85, 'large-gzip.h5'],
  ['load-fits', 'load FITS into native order', 1, 'large.fits'],
  ['reorder', 'C to Fortran order', 0.5, 'large.npy', reordering],
  ['load-csv', 'load numeric CSV', 0.7, 'table.csv'],
  ['save-csv', 'save numeric CSV', 0.5, 'table.npy', saving('csv')],
  ['load-structs', 'load a .mat of 20,000 structs', 1, 'structs.mat'],
  ['load-fortran', 'load 64 Fortran records', 0.9, 'large.dat', records],
]

// biome-ignore format: a job to a line
const EVERYDAY = [
  ['csv-mixed', 'CSV of a million rows: an integer, a float, a word', 0.9, 'mixed.csv'],
  ['text-savetxt', "`np.savetxt`'s default `%.18e`, 200,000 × 10", 0.7, 'savetxt.txt'],
  ['csv-wide', 'CSV of short decimals, 4,096 columns', 0.7, 'wide.csv'],
  ['fits-column', 'one column of a FITS table of a million rows, with text', 1, 'table.fits', column],
  ['fits-rice', 'FITS Rice tiles, int16', 0.9, 'rice.fits'],
  ['fits-image', 'FITS image', 0.9, 'walk.fits'],
  ['mat-cells', 'MAT v7.3, 3,000 cells', 0.9, 'cells.mat'],
  ['hdf5-many', 'HDF5, 5,000 small datasets with an attribute each', 0.8, 'many.h5', noted],
  ['hdf5-lzf', 'HDF5 LZF', 0.9, 'lzf.h5'],
  ['hdf5-frames', "HDF5 gzip frames, `libver='latest'`", 0.6, 'frames.h5'],
  ['hdf5-shuffle', 'HDF5 shuffle and gzip', 0.6, 'shuffle.h5'],
  ['to-hdf5-frames', 'frames from .npy to gzip HDF5', 0.55, 'frames.npy', toGzipHdf5([1, 1024, 512])],
  ['stats', '`stats` against min, max, mean and std', 0.7, 'walk.npy', summarising],
  ['npz-stored', 'stored .npz', 0.8, 'stored.npz'],
  ['npz-deflated', 'deflated .npz', 0.85, 'deflated.npz'],
  ['mat-deflated', 'deflated .mat', 0.8, 'deflated.mat'],
  ['npy', '.npy', 0.9, 'walk.npy'],
  ['mat-plain', 'plain .mat', 0.6, 'plain.mat'],
  ['hdf5-plain', 'contiguous HDF5', 0.9, 'walk.h5'],
  ['small-npy', '2,000 small .npy', 1, 'small-npy', loadingEach(loadingArray)],
]

// One for each everyday job, in the same order and with the same goal.
// biome-ignore format: a job to a line
const VARIATIONS = [
  ['csv-quoted', 'CSV of a million rows with quoted text', 0.9, 'quoted.csv'],
  ['text-17-digits', '`%.17g` of all magnitudes, 600,000 × 3', 0.7, '17-digits.txt'],
  ['csv-narrow', 'CSV of integers, 2 columns', 0.7, 'narrow.csv'],
  ['fits-column-wide', 'one column of a FITS table of 100', 1, 'wide-table.fits', column],
  ['fits-rice-squares', 'FITS Rice tiles of 64 × 64, int32', 0.9, 'rice-squares.fits'],
  ['fits-unsigned', 'FITS cube of uint16, with BZERO', 0.9, 'frames.fits'],
  ['mat-text-cells', 'MAT v7.3, 3,000 cells of text', 0.9, 'text-cells.mat'],
  ['hdf5-groups', 'HDF5, 500 groups of 10 datasets with text attributes', 0.8, 'groups.h5', noted],
  ['hdf5-lzf-frames', 'HDF5 shuffle and LZF, uint16', 0.9, 'lzf-frames.h5'],
  ['hdf5-small-chunks', 'HDF5 gzip frames in chunks of 8 KiB', 0.6, 'small-chunks.h5'],
  ['hdf5-shuffle-tall', 'HDF5 shuffle and gzip, float32 in chunks of 1024 × 4', 0.6, 'shuffle-tall.h5'],
  ['to-hdf5-small-chunks', 'float32 to gzip HDF5 in chunks of 16 KiB', 0.55, 'float32.npy', toGzipHdf5([32, 128])],
  ['stats-frames', '`stats` of uint16', 0.7, 'frames.npy', summarising],
  ['npz-stored-many', 'stored .npz, 512 arrays of int32', 0.8, 'stored-many.npz'],
  ['npz-frames', 'deflated .npz of uint16', 0.85, 'frames.npz'],
  ['mat-frames', 'deflated .mat, 64 arrays of uint16', 0.8, 'frames.mat'],
  ['npy-big-endian', '.npy of big-endian float32', 0.9, 'big-endian.npy'],
  ['mat-complex', 'plain .mat of complex128', 0.6, 'complex.mat'],
  ['hdf5-records', 'contiguous HDF5 of records', 0.9, 'records.h5'],
  ['small-npz', '2,000 small .npz', 1, 'small-npz', loadingEach(loading)],
]

const casting = (as) => ({
  output: 'npy',
  work: ({ convert }, path, output) => convert(path, output, { as }),
  command: (path, output) => ['convert', path, output, `--as=${as}`],
})
const unpacking = { work: ({ load }, path) => load(path, { unpack: true }) }

// What the everyday jobs have nothing of: strings, casts, sparse matrices, and NetCDF.
// biome-ignore format: a job to a line
const OTHERS = [
  ['netcdf-many', 'NetCDF-4, 3,000 variables with dimensions and units', 1, 'many.nc', unpacking],
  ['mat-many', 'deflated .mat, 5,000 small variables', 1, 'many.mat'],
  ['mat-sparse', 'plain .mat, a sparse matrix of 4 million values', 1, 'sparse.mat'],
  ['hdf5-text', 'HDF5, 500,000 strings of variable length', 1, 'text.h5'],
  ['npy-text', '.npy of a million strings, as a list', 1, 'text.npy'],
  ['npy-half', '.npy of float16, as float32', 1, 'half.npy'],
  ['cast-float', '.npy from float64 to float32', 1, 'walk.npy', casting('float32')],
  ['cast-integer', '.npy from int64 to int32, checked on our side', 1, 'int64.npy', casting('int32')],
]

export const ZARR_CHUNKS = { 2: [256, 512], 3: [1, 1024, 512] }
const savingZarr = (codec, rank) => saving('zarr', { codec, chunks: ZARR_CHUNKS[rank] }, (x) => ({ x }))

// The goal is of the faster of zarr-python and zarrita.
// biome-ignore format: a job to a line
const ZARR = [
  ['zarr-blosc', 'load Zarr, Blosc, float64', 0.8, 'walk-blosc.zarr'],
  ['zarr-zstd', 'load Zarr, Zstandard, float64', 0.8, 'walk-zstd.zarr'],
  ['zarr-blosc-frames', 'load Zarr, Blosc, uint16', 0.8, 'frames-blosc.zarr'],
  ['zarr-zstd-frames', 'load Zarr, Zstandard, uint16', 0.8, 'frames-zstd.zarr'],
  ['save-zarr-blosc', 'save Zarr, Blosc, float64', 0.8, 'walk.npy', savingZarr('blosc', 2)],
  ['save-zarr-zstd', 'save Zarr, Zstandard, float64', 0.8, 'walk.npy', savingZarr('zstd', 2)],
  ['save-zarr-blosc-frames', 'save Zarr, Blosc, uint16', 0.8, 'frames.npy', savingZarr('blosc', 3)],
  ['save-zarr-zstd-frames', 'save Zarr, Zstandard, uint16', 0.8, 'frames.npy', savingZarr('zstd', 3)],
]

export const JOBS = Object.entries({
  everyday: EVERYDAY,
  variations: VARIATIONS,
  others: OTHERS,
  large: LARGE,
  zarr: ZARR,
}).flatMap(([suite, rows]) =>
  rows.map(([name, label, goal, input, how = loading]) => ({ suite, name, label, goal, input, ...how })),
)

/** Python has nothing to compare this with. */
export const APPEND = {
  suite: 'large',
  name: 'append',
  input: 'rows.npy',
  output: 'npy',
  async given({ array, loadArray }, path) {
    return (await loadArray(path)).toArray().map((row) => array([row]))
  },
  async work({ openAppender }, rows, path) {
    const appender = await openAppender(path)
    for (const row of rows) await appender.appendRows(row)
    await appender.close()
  },
}
