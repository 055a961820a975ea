import { hasMagic } from '@ndfile/core'
import { once } from '../../base/once'
import type { Format, Target } from '../format'

/** A header of 128 bytes ends with the version, then "MI" as a 16-bit number in the file's byte order. */
function hasVersion(head: Uint8Array, major: string): boolean {
  return hasMagic(head, `\0${major}IM`, 124) || hasMagic(head, `${major}\0MI`, 124)
}

export const mat5: Format = {
  name: 'mat5',
  extensions: [],
  sniff: (head) => hasVersion(head, '\x01'),
  reader: once(() => import('./v5/read')),
  writer: once(() => import('./v5/write')),
  addsArrays: () => import('./v5/append'),
}

export const mat73: Format = {
  name: 'mat73',
  extensions: [],
  sniff: (head) => hasVersion(head, '\x02'),
  isLocked: true,
  reader: once(() => import('./v73/read')),
  writer: once(() => import('./v73/write')),
  addsArrays: () => import('./v73/append'),
}

/** The one version without a magic number, so it is what the extension leads to on input. */
export const mat4: Format = {
  name: 'mat4',
  extensions: ['.mat'],
  guess: async (source) => (await import('./v4/header')).looksLikeV4(source),
  reader: once(() => import('./v4/read')),
  writer: once(() => import('./v4/write')),
  addsArrays: () => import('./v4/append'),
}

export const mat: Target = { name: 'mat', extensions: ['.mat'], writer: once(() => import('./write')) }
