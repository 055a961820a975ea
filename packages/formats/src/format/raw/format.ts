import { once } from '../../base/once'
import type { Format } from '../format'

export const raw: Format = {
  name: 'raw',
  extensions: ['.raw'],
  outputExtensions: ['.bin', '.dat'],
  takes: ['dtype', 'shape', 'layout', 'offset', 'byteOrder'],
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsRows: () => import('./append'),
}
