import { hasMagic } from '@ndfile/core'
import { type ByteSource, readUpTo } from '../../base/source'
import { once } from '../../tree/nodes'
import type { Format } from '../format'

const SIGNATURE = '\x89HDF\r\n\x1a\n'

/** Where the superblock is: at 0, or after a user block of 512 bytes or a larger power of two. */
export async function findSuperblock(source: ByteSource): Promise<number | undefined> {
  for (let offset = 0; offset < source.size; offset = Math.max(2 * offset, 512)) {
    if (hasMagic(await readUpTo(source, offset, SIGNATURE.length), SIGNATURE)) return offset
  }
  return undefined
}

export const hdf5: Format = {
  name: 'hdf5',
  extensions: ['.h5', '.hdf5', '.he5', '.nxs'],
  sniff: async (_head, source) => (await findSuperblock(source)) !== undefined,
  isLocked: true,
  reader: once(() => import('./read')),
  writer: once(() => import('./write')),
  addsArrays: () => import('./append'),
  addsRows: () => import('./append'),
}
