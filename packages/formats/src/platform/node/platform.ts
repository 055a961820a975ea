import { accelerators } from '@ndfile/core'
import type { Platform } from '../platform'
import { nodeAccelerators } from './accelerators'
import { openPath } from './input'
import { createOutput } from './output'
import { placesBeside, remoteUrl } from './paths'
import { recycled, release } from './release'
import { storedFile } from './stored-file'
import { createScratch } from './temporary'
import { cores, threadPool } from './threads'
import { crc32, deflate, deflateWhole, inflate, inflateStart, inflateWhole } from './zlib'
import { nativeZstd } from './zstd'

Object.assign(accelerators, nodeAccelerators)

export const platform: Platform = {
  remoteUrl,
  loadTransport: async () => (await import('./http')).transport,
  openPath,
  loadFolders: async () => (await import('./writable-folder')).folders,
  storedFile,
  createOutput,
  keepWritersOut: async (...args) => (await import('./transaction/committed')).keepWritersOut(...args),
  createScratch,
  inflate,
  inflateStart,
  inflateWhole,
  deflate,
  deflateWhole,
  nativeZstd,
  crc32,
  release,
  recycled,
  cores,
  threadPool,
  loadHdf5: async () => (await import('./hdf5')).loadHdf5(),
  placesBeside,
}
