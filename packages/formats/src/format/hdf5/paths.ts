/** Finds the path of an object from its address. */

import { Cursor } from '@ndfile/core'
import { childPath } from '../../tree/nodes'
import type { Disk } from './disk/disk'
import { MESSAGES, ObjectHeader } from './disk/object-header'
import type { Handle } from './wasm/connection'
import { LibraryError } from './wasm/library'

/** A link that leads to no object of this file. */
export type LooseLink =
  | { readonly kind: 'soft'; readonly path: string }
  | { readonly kind: 'external'; readonly fileName: string; readonly path: string }

/** h5wasm takes every name for UTF-8. One that is not comes out as other characters, which then find nothing. */
export function mayBeGarbled(name: string): boolean {
  return /[^\0-\x7f]/.test(name)
}

export function kindOf(header: ObjectHeader): 'group' | 'dataset' | 'type' {
  return header.has(MESSAGES.layout) ? 'dataset' : header.has(MESSAGES.datatype) ? 'type' : 'group'
}

/**
 * The library would search the whole file for each address. This is one walk, in the order of names, which notes
 * all that it passes and goes no further than it must. A step that fails changes nothing, so it can be taken again.
 * A group's addresses lie together and its members' headers do not, so the addresses are looked through first.
 */
export function pathFinder(disk: Disk): (handle: Handle, address: number) => string | undefined {
  const paths = new Map<number, string>()
  /** Of members that the walk has yet to reach. Another link may come first, if there is one. */
  const seen = new Map<number, string>()
  const unseen = ['/']
  const ahead: { path: string; address: number }[] = []

  function look(handle: Handle, path: string): void {
    const address = path === '/' ? addressOf(handle, path) : hardAddressOf(handle, path)
    unseen.pop()
    if (address === undefined) return
    seen.set(address, path)
    ahead.push({ path, address })
  }

  function enter({ call }: Handle, { path, address }: (typeof ahead)[number]): void {
    const isNew = !paths.has(address)
    const names: string[] =
      isNew && kindOf(new ObjectHeader(disk, address)) === 'group'
        ? call((module, id) => module.get_names(id, path, false))
        : []
    ahead.pop()
    if (isNew) paths.set(address, path)
    for (const name of names.sort()) unseen.push(childPath(path, name))
  }

  return (handle, wanted) => {
    let hasOneLink: boolean | undefined
    while (!paths.has(wanted) && unseen.length + ahead.length > 0) {
      if (seen.has(wanted)) hasOneLink ??= new ObjectHeader(disk, wanted).linkCount() === 1
      if (hasOneLink) return seen.get(wanted)
      if (unseen.length > 0) look(handle, unseen[unseen.length - 1])
      else enter(handle, ahead[ahead.length - 1])
    }
    return paths.get(wanted)
  }
}

export function addressOf({ call }: Handle, path: string): number {
  return new Cursor(Uint8Array.from(call((module, id) => module.create_object_reference(id, path)))).uint(8)
}

export function looseLink({ call }: Handle, path: string): LooseLink | undefined {
  const soft = call((module, id) => module.get_symbolic_link(id, path))
  if (soft) return { kind: 'soft', path: soft }
  const { filename, obj_path } = call((module, id) => module.get_external_link(id, path))
  return filename === undefined ? undefined : { kind: 'external', fileName: filename, path: obj_path }
}

function hardAddressOf(handle: Handle, path: string): number | undefined {
  try {
    return looseLink(handle, path) ? undefined : addressOf(handle, path)
  } catch (error) {
    if (error instanceof LibraryError && mayBeGarbled(path) && !handle.library.broken) return undefined
    throw error
  }
}
