/** The groups that have been listed, and where their members lie. */
import { type Disk, unlessOdd } from './disk/disk'
import { linksOf } from './disk/links'
import type { ObjectHeader } from './disk/object-header'
import type { Handle } from './wasm/connection'

export interface Listing {
  readonly names: readonly string[]
  /** Of the hard links. Only the library can tell where a name leads that is not here. */
  readonly addresses: ReadonlyMap<string, number | undefined>
}

export class Listings {
  readonly #disk: Disk
  readonly #byPath = new Map<string, Listing>()

  constructor(disk: Disk) {
    this.#disk = disk
  }

  of({ call }: Handle, path: string, header: ObjectHeader): Listing {
    const known = this.#byPath.get(path)
    if (known) return known
    const names: string[] = call((module, id) => module.get_names(id, path, false))
    const listing = { names, addresses: this.#addresses(header, names) }
    this.#byPath.set(path, listing)
    return listing
  }

  /** Absent unless it is a hard link in a group that has been listed. */
  addressAt(path: string): number | undefined {
    const slash = path.lastIndexOf('/')
    return this.#byPath.get(path.slice(0, slash) || '/')?.addresses.get(path.slice(slash + 1))
  }

  /** None, unless we find the very names that the library did. */
  #addresses(header: ObjectHeader, names: readonly string[]): Listing['addresses'] {
    const links = unlessOdd(() => linksOf(this.#disk, header)) ?? []
    const addresses = new Map(links.map(({ name = '', address }) => [name, address]))
    const agrees = addresses.size === names.length && names.every((name) => addresses.has(name))
    return agrees && !addresses.has('') && !addresses.has('.') ? addresses : new Map()
  }
}
