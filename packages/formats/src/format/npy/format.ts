import { hasMagic } from '@ndfile/core'
import { once } from '../../base/once'
import type { Format } from '../format'
import { MAGIC } from './magic'

export const npy: Format = {
  name: 'npy',
  extensions: ['.npy'],
  sniff: (head) => hasMagic(head, MAGIC),
  takes: ['dtype'],
  keepsByteOrder: true,
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append-arrays'),
  addsRows: () => import('./append-rows'),
}
