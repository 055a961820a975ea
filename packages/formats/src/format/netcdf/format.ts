import { hasMagic, NdfileError } from '@ndfile/core'
import { once } from '../../base/once'
import type { Format } from '../format'

function refuseClassic(): never {
  throw new NdfileError(
    'unsupported',
    'classic NetCDF cannot be appended to. Convert it to .nc, which writes NetCDF-4, and append to that.',
  )
}

/** Reads the classic formats, and writes NetCDF-4, which is then read as the HDF5 that it is. */
export const netcdf: Format = {
  name: 'netcdf',
  extensions: ['.nc', '.cdf'],
  outputExtensions: ['.nc4'],
  sniff: (head) => hasMagic(head, 'CDF') && [1, 2, 5].includes(head[3]),
  takes: ['unpack'],
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: async () => ({ arrayAdder: refuseClassic }),
}
