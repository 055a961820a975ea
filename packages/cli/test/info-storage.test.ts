import { expect, test } from 'vitest'
import { ndfile } from '../../../test/support/cli'
import { fixture, scratchFolder } from '../../../test/support/files'

const log = fixture('appending/h5py.h5')
const variablesOf = (path) => JSON.parse(ndfile(['info', path, '--json']).stdout).variables

test('info shows chunks, the maximum shape and the stored size, which a copy keeps unless told', () => {
  expect(ndfile(['info', log]).stdout).toMatch(/gzip, chunks 128 × 2, max ∞ × 2, 1\.6 \w+ stored$/m)
  const at = scratchFolder()
  ndfile(['convert', log, at('copy.h5')])
  ndfile(['convert', log, at('plain.h5'), '--no-compress'])
  const kept = { chunks: [128, 2], maxShape: [null, 2] }
  // The size is h5py's `get_storage_size()`.
  expect(variablesOf(at('copy.h5'))).toMatchObject([{ ...kept, compression: 'gzip', storedSize: 1604 }])
  expect(variablesOf(at('plain.h5'))).toMatchObject([{ ...kept, storedSize: 128 * 2 * 8 }])
})
