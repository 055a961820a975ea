import { hasMagic } from '@ndfile/core'
import type { Format } from '../model/format'
import { once } from '../model/tree'

export const fits: Format = {
  name: 'fits',
  extensions: ['.fits', '.fit', '.fts', '.fz'],
  sniff: (head) => hasMagic(head, 'SIMPLE  ='),
  takes: ['unscaled'],
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append'),
}
