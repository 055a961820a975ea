import { hasMagic } from '@ndfile/core'
import { once } from '../../base/once'
import type { Format } from '../format'
import { MAGIC } from './magic'
import { open } from './read'

export const npy: Format = {
  name: 'npy',
  extensions: ['.npy'],
  sniff: (head) => hasMagic(head, MAGIC),
  takes: ['dtype'],
  keepsByteOrder: true,
  // It is smaller than the cost of loading one more file.
  reader: async () => ({ open }),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append-arrays'),
  addsRows: () => import('./append-rows'),
}
