import zlib from 'node:zlib'
import { accelerators } from '@ndfile/core'
import { crc32 } from '../io/checksums'
import type { Platform } from '../io/platform'
import { nodeAccelerators } from './accelerators'
import { openPath } from './input'
import { createOutput } from './output'
import { placesBeside, remoteUrl } from './paths'
import { createScratch } from './temporary'
import { deflate, inflate, inflateStart, inflateWhole } from './zlib'

Object.assign(accelerators, nodeAccelerators)

export const platform: Platform = {
  remoteUrl,
  openPath,
  createOutput,
  createScratch,
  inflate,
  inflateStart,
  inflateWhole,
  deflate,
  // Node has its own from 20.15 on. Given no bytes, that one may return 0 in place of `previous`.
  crc32: (bytes, previous) => (bytes.length > 0 && zlib.crc32 ? zlib.crc32 : crc32)(bytes, previous),
  loadHdf5: async () => (await import('./hdf5')).loadHdf5(),
  loadHdf5Plugin: async (name) => (await import('./hdf5')).loadHdf5Plugin(name),
  placesBeside,
  warn: (message) => process.emitWarning(message, 'NdfileWarning'),
}
