import { once } from '../../base/once'
import type { Format } from '../format'
import { findSuperblock } from './disk/signature'

export const hdf5: Format = {
  name: 'hdf5',
  extensions: ['.h5', '.hdf5', '.he5', '.nxs'],
  sniff: async (_head, source) => (await findSuperblock(source)) !== undefined,
  takes: ['unpack'],
  isLocked: true,
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append'),
  addsRows: () => import('./append'),
}
