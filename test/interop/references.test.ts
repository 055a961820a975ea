import { convert } from 'ndfile'
import { expect, test } from 'vitest'
import { quiet, scratchFolder } from '../support/files'
import { python } from '../support/reference'

const DAYS = Array.from({ length: 12 }, (_, day) => `day${day}.npy`)
const SPEC = 'real*8 p(20,10,3); do k = 1, 3; write(1) p(:,:,k); end do'

/** The inputs, the options, and for each array its count of chunks: referenced, and inlined. */
const CASES = {
  c: [['c.npy'], {}, { arr_0: [1] }],
  f: [['f.npy'], {}, { arr_0: [2] }],
  prime: [['prime.npy'], {}, { arr_0: [38, 1] }],
  'prime-rows': [['prime-rows.npy'], {}, { arr_0: [65, 1] }],
  stored: [['stored.npz'], {}, { x: [1], text: [1], when: [1] }],
  sliced: [['c.npy'], { slice: '3:30:2,4:', transpose: true }, { arr_0: [14] }],
  reshaped: [['c.npy'], { reshape: '-1,8' }, { arr_0: [1] }],
  'chosen-chunks': [['c.npy'], { chunks: '7,30,20' }, { arr_0: [5, 1] }],
  stack: [DAYS, { stack: true }, { arr_0: [12] }],
  concat: [['rows60.npy', 'rows90.npy', 'rows7.npy'], { concat: true }, { arr_0: [5, 1] }],
  'concat-chunks': [['run0.h5', 'run1.h5', 'run2.h5'], { concat: true, var: 'x' }, { x: [12] }],
  raw: [['raw.bin'], { dtype: '>f4', offset: 6, shape: '-1,6' }, { arr_0: [1] }],
  records: [
    ['records.unf'],
    { from: 'fortran', dtype: 'f8', shape: '20,10' },
    { rec_0: [1], rec_1: [1], rec_2: [1] },
  ],
  spec: [['records.unf'], { spec: SPEC }, { p: [3] }],
  level4: [['level4.mat'], {}, { x: [1] }],
  level5: [['level5.mat'], {}, { x: [1], mask: [1] }],
  level73: [['level73.mat'], {}, { x: [16], z: [1] }],
  images: [['images.fits'], {}, { PRIMARY: [1], U2: [1], I1: [1], U4: [1] }],
  classic: [['classic.nc'], {}, { sst: [5], wind: [5], y: [1] }],
  four: [['four.nc'], {}, { sst: [4, 8], wind: [5], y: [1] }],
  chunks: [
    ['chunks.h5'],
    {},
    { 'group/plain': [1], gzip: [12], summed: [2], holes: [2, 14], unwritten: [0, 1], skipping: [2, 1] },
  ],
  sparse: [['sparse.h5'], {}, { x: [1] }],
  blosc: [['blosc.h5'], {}, { x: [6] }],
  zstd: [['zstd.h5'], {}, { x: [2] }],
}

test("Dask and xarray read through references what each format's own library reads", async () => {
  const at = scratchFolder()
  python('in_place.py', ['make', at('')])
  const expected = {}
  for (const [name, [inputs, options, arrays]] of Object.entries(CASES)) {
    await convert(
      inputs.map((input) => at(input)),
      at(`${name}.json`),
      { to: 'references', ...options, ...quiet },
    )
    expected[name] = Object.fromEntries(
      Object.entries(arrays).map(([path, [referenced, inlined = 0]]) => [
        path,
        { same: true, referenced, inlined },
      ]),
    )
  }
  expect(JSON.parse(python('in_place.py', ['check', at('')]))).toEqual(expected)
})
