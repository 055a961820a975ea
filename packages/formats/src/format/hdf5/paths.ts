/** Finds the path of an object from its address. */

import { Cursor } from '@ndfile/core'
import { childPath } from '../../tree/nodes'
import type { Disk } from './disk/disk'
import { MESSAGES, ObjectHeader } from './disk/object-header'
import type { Listings } from './listings'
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

interface Member {
  readonly path: string
  readonly address: number
}

/**
 * The library would search the whole file for each address. This is one walk, in the order of names, which notes
 * all that it passes and goes no further than it must. A step that fails changes nothing, so it can be taken again.
 * A group's addresses lie together and its members' headers do not, so the addresses are looked through first.
 */
export class PathFinder {
  readonly #disk: Disk
  readonly #listings: Listings
  readonly #paths = new Map<number, string>()
  /** Also of members that the walk has yet to reach. Another link may come first, if there is one. */
  readonly #seen = new Map<number, string>()
  /** The header of a dimension scale lists all of its users, and each of them asks for it. */
  readonly #linkCounts = new Map<number, number>()
  readonly #unseen = ['/']
  readonly #ahead: Member[] = []

  constructor(disk: Disk, listings: Listings) {
    this.#disk = disk
    this.#listings = listings
  }

  /** Some path, if the walk has come by one. */
  seen(address: number): string | undefined {
    return this.#seen.get(address)
  }

  /** Without a handle, it goes only as far as it can without the library. */
  find(handle: Handle | undefined, wanted: number): string | undefined {
    while (!this.#paths.has(wanted) && this.#unseen.length + this.#ahead.length > 0) {
      if (this.#seen.has(wanted) && this.#linkCount(wanted) === 1) return this.#seen.get(wanted)
      if (!(this.#unseen.length > 0 ? this.#look(handle) : this.#enter(handle))) return undefined
    }
    return this.#paths.get(wanted)
  }

  #linkCount(address: number): number {
    const count = this.#linkCounts.get(address) ?? new ObjectHeader(this.#disk, address).linkCount()
    this.#linkCounts.set(address, count)
    return count
  }

  /** At the next member, and at all after it that cost no call. Each step gives whether it could be taken. */
  #look(handle: Handle | undefined): boolean {
    let path = this.#unseen[this.#unseen.length - 1]
    let address = this.#listings.addressAt(path) ?? (handle && hardAddressOf(handle, path))
    if (address === undefined && !handle) return false
    do {
      this.#unseen.pop()
      if (address !== undefined) {
        this.#seen.set(address, path)
        this.#ahead.push({ path, address })
      }
      path = this.#unseen[this.#unseen.length - 1]
      address = this.#unseen.length > 0 ? this.#listings.addressAt(path) : undefined
    } while (address !== undefined)
    return true
  }

  #enter(handle: Handle | undefined): boolean {
    const { path, address } = this.#ahead[this.#ahead.length - 1]
    const header = this.#paths.has(address) ? undefined : new ObjectHeader(this.#disk, address)
    const isGroup = header && kindOf(header) === 'group'
    const listing =
      isGroup && (handle ? this.#listings.of(handle, path, header) : this.#listings.ordinary(path, header))
    if (isGroup && !listing) return false
    this.#ahead.pop()
    if (header) this.#paths.set(address, path)
    for (const name of listing ? listing.names.toSorted() : []) this.#unseen.push(childPath(path, name))
    return true
  }
}

export function addressOf({ call }: Handle, path: string): number {
  return new Cursor(Uint8Array.from(call((module, id) => module.create_object_reference(id, path)))).uint(8)
}

/** The address that a path leads to, or else the link that stands there. */
export function targetOf(handle: Handle, path: string): number | LooseLink {
  try {
    return addressOf(handle, path)
  } catch (error) {
    const link = error instanceof LibraryError && !handle.library.broken && looseLink(handle, path)
    if (link) return link
    throw error
  }
}

function looseLink({ call }: Handle, path: string): LooseLink | undefined {
  const soft = call((module, id) => module.get_symbolic_link(id, path))
  if (soft) return { kind: 'soft', path: soft }
  const { filename, obj_path } = call((module, id) => module.get_external_link(id, path))
  return filename === undefined ? undefined : { kind: 'external', fileName: filename, path: obj_path }
}

function hardAddressOf(handle: Handle, path: string): number | undefined {
  try {
    return path !== '/' && looseLink(handle, path) ? undefined : addressOf(handle, path)
  } catch (error) {
    if (error instanceof LibraryError && mayBeGarbled(path) && !handle.library.broken) return undefined
    throw error
  }
}
