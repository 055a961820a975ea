/** Opens what was dropped on the page, or named on the command line. */
import { NdfileError } from '@ndfile/core'
import {
  type ByteSource,
  blobSource,
  type Folder,
  isFolder,
  type Listed,
  openStored,
  type Scope,
} from '@ndfile/formats'
import type { Source } from '../protocol'

/** The file is on this machine, and a browser takes as long for a request as for this many bytes. */
const GAP_BYTES = 2 ** 18

function droppedFolder(files: ReadonlyMap<string, File>): Folder {
  const listings = new Map<string, Map<string, Listed>>()
  for (const key of files.keys()) {
    const names = key.split('/')
    for (const [depth, name] of names.entries()) {
      const parent = names.slice(0, depth).join('/')
      const listing = listings.get(parent) ?? new Map<string, Listed>()
      listings.set(parent, listing.set(name, { name, isFolder: depth < names.length - 1 }))
    }
  }
  return {
    async file(key) {
      const file = files.get(key)
      return file && blobSource(file)
    },
    async bytes(key) {
      const file = files.get(key)
      return file && new Uint8Array(await file.arrayBuffer())
    },
    list: async (key) => [...(listings.get(key)?.values() ?? [])],
  }
}

/** Our own server lists a folder at its address with a slash at the end. */
async function listing(url: string, key: string): Promise<Listed[]> {
  const response = await fetch([url, ...key.split('/').filter(Boolean).map(encodeURIComponent), ''].join('/'))
  if (!response.ok) throw new NdfileError('io', await response.text())
  return response.json()
}

export async function openSource(source: Source, scope: Scope): Promise<ByteSource | Folder> {
  switch (source.kind) {
    case 'file':
      return { ...blobSource(source.file), gap: GAP_BYTES }
    case 'folder':
      return droppedFolder(source.files)
    case 'served file':
      return { ...(await openStored(source.url, {}, scope)), gap: GAP_BYTES }
    case 'served folder': {
      const folder = await openStored(source.url, { from: 'zarr' }, scope)
      return source.isListed && isFolder(folder)
        ? { ...folder, list: (key) => listing(source.url, key) }
        : folder
    }
  }
}
