import { hasMagic, NdfileError, readUnsigned } from '@ndfile/core'
import { once } from '../../base/once'
import type { Format, Target } from '../format'
import type { Version } from './array'

/** The name of an archive's first member follows its header of 30 bytes, which has the name's length at 26. */
function mayBeStore(head: Uint8Array): boolean {
  if (!hasMagic(head, 'PK\x03\x04') || head.length < 30) return false
  return !hasMagic(head, '.npy', 26 + readUnsigned(head, 26, 2))
}

function refuseArchive(): never {
  throw new NdfileError(
    'unsupported',
    'a store in a ZIP cannot be appended to. Convert it to a folder, and append to that.',
  )
}

function zarrOf(version: Version): Format {
  return {
    name: `zarr${version}`,
    extensions: ['.zarr', '.zarr.zip'],
    sniff: (head, source) =>
      mayBeStore(head) && import('./archive').then(({ holdsStore }) => holdsStore(source, version)),
    takes: ['unpack'],
    reader: once(() => import('./read')),
    writer: once(async () => (await import('./write')).writerOf(version)),
    addsArrays: async () => ({ arrayAdder: refuseArchive }),
    addsRows: async () => ({ rowAdder: refuseArchive }),
  }
}

export const zarr2 = zarrOf(2)
export const zarr3 = zarrOf(3)

/** As a target it is version 2, which every library reads. */
export const zarr: Target = { ...zarr2, name: 'zarr' }

/** JSON has the extension first, so this is chosen only by its name. */
export const references: Target = {
  name: 'references',
  extensions: ['.json'],
  writer: once(() => import('./references/write')),
}

/** Those to try on a folder, in order. */
export function zarrVersions(from: string | undefined): Version[] {
  return ([3, 2] as const).filter((version) => [undefined, zarr.name, `zarr${version}`].includes(from))
}

/** Nothing but its name tells that an address is a folder: one that ends in .zarr, or a place inside such a one. */
export function namesStore({ pathname }: URL, from: string | undefined): boolean {
  if (/\.zip$/i.test(pathname)) return false
  return from === undefined ? /\.zarr(\/|$)/i.test(pathname) : zarrVersions(from).length > 0
}
