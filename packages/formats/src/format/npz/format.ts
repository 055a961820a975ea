import { hasMagic } from '@ndfile/core'
import { once } from '../../base/once'
import type { Format } from '../format'

export const npz: Format = {
  name: 'npz',
  extensions: ['.npz'],
  // A member's header, or the end record of an archive without members.
  sniff: (head) => hasMagic(head, 'PK\x03\x04') || hasMagic(head, 'PK\x05\x06'),
  takes: ['dtype'],
  keepsByteOrder: true,
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append'),
}
