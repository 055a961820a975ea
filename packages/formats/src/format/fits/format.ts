import { hasMagic } from '@ndfile/core'
import { once } from '../../base/once'
import type { Format } from '../format'

export const fits: Format = {
  name: 'fits',
  extensions: ['.fits', '.fit', '.fts', '.fz'],
  sniff: (head) => hasMagic(head, 'SIMPLE  ='),
  takes: ['unscaled'],
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append'),
}
