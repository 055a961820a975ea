import { NdfileError } from '@ndfile/core'
import { crc32 } from '../../base/checksums'
import { folding } from '../../base/crc32'
import { MemoryStore } from '../../base/store'
import type { Platform } from '../platform'
import { takeReadyHdf5 } from '../ready-hdf5'
import { deflate, deflateWhole, inflate, inflateStart, inflateWhole } from './zlib'

function refuse(message: string): Promise<never> {
  return Promise.reject(new NdfileError('unsupported', message))
}

export const platform: Platform = {
  remoteUrl(location) {
    const base = Reflect.get(globalThis, 'document')?.baseURI ?? Reflect.get(globalThis, 'location')?.href
    return URL.canParse(String(location), base) ? new URL(location, base) : undefined
  },
  loadTransport: async () => (await import('../fetch')).transport,
  openPath: () => refuse('this is not a URL, and a browser has no paths. Give a URL, a File or bytes.'),
  loadFolders: () =>
    refuse('a browser cannot write to a folder. Use encode, which gives the bytes of a ZIP.'),
  storedFile: () => undefined,
  createOutput: () => refuse('a browser cannot write to a path. Use encode, which gives the bytes.'),
  createScratch: () => new MemoryStore(),
  inflate,
  inflateStart,
  inflateWhole,
  deflate,
  deflateWhole,
  crc32: folding(crc32),
  cores: () => 1,
  loadHdf5: async () => ({ module: await takeReadyHdf5('Reload the page.') }),
  placesBeside: () => [],
}
