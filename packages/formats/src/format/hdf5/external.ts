/** Data in other files. Nothing here opens one unless `followExternal` is set. */
import { NdfileError, option } from '@ndfile/core'
import { type ByteSource, joinSources, windowOf } from '../../base/source'
import type { ExternalPart } from './disk/storage'
import { H5File } from './file'
import { unreadable } from './numbers'
import { Connection } from './wasm/connection'
import type { Metadata } from './wasm/module'
import type { Mountable } from './wasm/mount'

async function openNeighbour(file: H5File, name: string): ReturnType<H5File['options']['openBeside']> {
  if (!file.options.followExternal) {
    throw unreadable(
      `its data is in another file, "${name}". If you trust this file, use ${option('followExternal', true)}.`,
    )
  }
  try {
    return await file.options.openBeside(name)
  } catch (error) {
    if (error instanceof NdfileError && error.code === 'not-found')
      throw unreadable(`its data is in "${name}", which is missing.`)
    throw error
  }
}

const linkedFiles = new WeakMap<H5File, Map<string, Promise<H5File>>>()

/** Opens each file once, however many links lead to it. */
export function linkedFile(file: H5File, name: string): Promise<H5File> {
  const opened = linkedFiles.get(file) ?? new Map<string, Promise<H5File>>()
  const linked =
    opened.get(name) ??
    openNeighbour(file, name).then(({ source, options }) => H5File.open(source, options, file.scope))
  linkedFiles.set(file, opened.set(name, linked))
  return linked
}

/** The `length` bytes of a dataset with external storage. */
export async function externalSource(
  file: H5File,
  parts: readonly ExternalPart[],
  length: number,
): Promise<ByteSource> {
  const windows: ByteSource[] = []
  let left = length
  for (const { name, offset, size } of parts) {
    if (left === 0) break
    const { source } = await openNeighbour(file, name)
    windows.push(windowOf(source, offset, Math.min(size, left), `its part in "${name}"`))
    left -= Math.min(size, left)
  }
  return joinSources(windows)
}

/** A connection that can see the sources of a virtual dataset. */
export async function virtualConnection(
  file: H5File,
  sources: NonNullable<Metadata['virtual_sources']>,
): Promise<{ connection: Connection; members: { file: H5File; path: string }[] }> {
  const neighbours = new Map<string, Mountable>()
  const members = []
  for (const { file_name: name, dset_name: path } of sources) {
    if (/%b/.test(name + path))
      throw unreadable('its sources are named by a pattern. Copy it into a plain dataset with h5repack.')
    const holder = name === '.' ? file : await linkedFile(file, name)
    members.push({ file: holder, path })
    if (holder === file) continue
    // Not finding an absolute path in its own file system, the library looks for the bare name beside the file.
    const place = name.startsWith('/') ? name.slice(name.lastIndexOf('/') + 1) : name.replace(/^(\.\/)+/, '')
    if ((neighbours.get(place)?.source ?? holder.disk.source) !== holder.disk.source)
      throw unreadable(`two of its sources are called "${place}".`)
    neighbours.set(place, holder.mountable)
  }
  return {
    connection: file.scope.own(new Connection(file.mountable, 'read', neighbours)),
    members,
  }
}
