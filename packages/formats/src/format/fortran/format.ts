import { once } from '../../base/once'
import type { Format } from '../format'

export const fortran: Format = {
  name: 'fortran',
  extensions: ['.unf'],
  takes: ['spec', 'access', 'recl', 'marker', 'byteOrder', 'offset', 'dtype', 'shape', 'layout'],
  guess: async (source) => (await import('./markers')).looksLikeFortran(source),
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append'),
}
