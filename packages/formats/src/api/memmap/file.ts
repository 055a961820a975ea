/** Opens or creates the file of a memory map, and finds its array. */

import {
  describeType,
  formatShape,
  hasMagic,
  NdfileError,
  parseShape,
  sameShape,
  sameType,
} from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { readUpTo } from '../../base/source'
import { formatHeader, readHeader } from '../../format/npy/header'
import { MAGIC } from '../../format/npy/magic'
import { capacity } from '../../format/npy/write'
import { checkFits } from '../../format/raw/read'
import { writeAtomically } from '../../io/atomic'
import { reportTail } from '../../io/tail'
import { describedArray, offsetOf } from '../../ops/described'
import { fitsAsItIs } from '../../ops/fit-variable'
import type { ReadOptions } from '../../ops/options'
import { type FileStore, openStore } from '../../platform/node/file-store'
import { hasJournal, realPath, remoteUrl } from '../../platform/node/paths'
import { type ArrayHeader, byteLengthOf } from '../../storage/strided'
import { sniff } from '../detect'

export type MapMode = 'r' | 'r+' | 'w+' | 'c'

export interface MemmapOptions
  extends Pick<ReadOptions, 'dtype' | 'shape' | 'layout' | 'offset' | 'byteOrder' | 'onWarning'> {
  /** As in NumPy: read (the default), read and write, create, or keep changes in memory. */
  mode?: MapMode
  /** `raw` takes even a .npy file as plain bytes. */
  from?: 'npy' | 'raw'
}

export interface MappedFile {
  readonly store: FileStore
  readonly header: ArrayHeader
  readonly offset: number
  readonly isNpy: boolean
}

export async function openMappedFile(
  path: string | URL,
  options: MemmapOptions,
  scope: Scope,
): Promise<MappedFile> {
  const { mode = 'r' } = options
  if (!['r', 'r+', 'w+', 'c'].includes(mode))
    throw new NdfileError('usage', `the mode is r, r+, w+ or c, not "${mode}".`)
  if (remoteUrl(path))
    throw new NdfileError('usage', 'a URL cannot be mapped. Read slices of it with open(), or download it.')
  const namedNpy = (options.from ?? (/\.npy$/i.test(String(path)) ? 'npy' : 'raw')) === 'npy'
  if (mode === 'w+') await create(path, options, namedNpy, scope)
  const real = realPath(path)
  if (hasJournal(real)) await (await import('../../platform/node/transaction/committed')).recover(real, scope)
  const store = scope.own(openStore(path, mode.endsWith('+') ? 'r+' : 'r'))
  const head = await readUpTo(store, 0, 1024)
  // An offset says that the caller knows the file's header, and means the bytes after it.
  const asBytes =
    options.from === 'raw' || (options.offset !== undefined && !namedNpy) || (mode === 'w+' && !namedNpy)
  if (!asBytes && (namedNpy || hasMagic(head, MAGIC))) return describeNpy(store, options)
  const other = asBytes || options.dtype !== undefined ? undefined : await sniff(store)
  if (other) {
    throw new NdfileError(
      'unsupported',
      `only raw and .npy files can be mapped, and this is ${other.name}. Read slices of it with open(), or set from: 'raw'.`,
    )
  }

  const offset = offsetOf(options)
  const header = describedArray(options, store.size - offset)
  const end = offset + byteLengthOf(header)
  if (mode === 'r+' && end > store.size) store.resize(end)
  checkFits(header, offset, store.size)
  if (end < store.size && parseShape(options.shape ?? [-1]).includes(-1))
    reportTail(scope, store, end, 'left over')
  return { store, header, offset, isNpy: false }
}

/** A new file takes the old one's name. Truncating the old one would crash whoever has it mapped. */
async function create(
  path: string | URL,
  options: MemmapOptions,
  isNpy: boolean,
  scope: Scope,
): Promise<void> {
  if (options.shape === undefined || parseShape(options.shape).includes(-1))
    throw new NdfileError('usage', "mode 'w+' needs the whole shape.")
  const header = describedArray(options, 0)
  if (isNpy && !fitsAsItIs(header.type, capacity))
    throw new NdfileError('usage', `.npy cannot describe ${describeType(header.type)}. Map a raw file.`)
  const prefix = isNpy ? formatHeader(header) : new Uint8Array(0)
  await writeAtomically(path, { replace: true, sync: false, seeks: true }, scope, async (store) => {
    store.writeSync(0, prefix)
    store.resize((isNpy ? prefix.length : offsetOf(options)) + byteLengthOf(header))
  })
}

async function describeNpy(store: FileStore, options: MemmapOptions): Promise<MappedFile> {
  const { type, shape, layout, dataOffset } = await readHeader(store, 0)
  if (!type) throw new NdfileError('unsupported', 'an object array is a Python pickle, and cannot be mapped.')
  const header = { type, shape, layout: options.mode === 'w+' ? (options.layout ?? layout) : layout }
  const wanted = describedArray({ dtype: type, shape, ...options }, byteLengthOf(header))
  if (!sameType(wanted.type, type) || !sameShape(wanted.shape, shape) || (options.offset ?? 0) !== 0) {
    throw new NdfileError(
      'usage',
      `the file says that it holds ${describeType(type)} ${formatShape(shape)}. Leave out dtype, shape and offset, or set from: 'raw'.`,
    )
  }
  checkFits(header, dataOffset, store.size)
  return { store, header, offset: dataOffset, isNpy: true }
}
