/** The groups that have been listed, and where their members lie. */
import { NdfileError } from '@ndfile/core'
import { type Disk, unlessOdd } from './disk/disk'
import { linksOf, ordinaryLinks, type StoredLink } from './disk/links'
import { MESSAGES, type ObjectHeader } from './disk/object-header'
import type { Handle } from './wasm/connection'

export interface Listing {
  readonly names: readonly string[]
  /** Of the hard links. Only the library can tell where a name leads that is not here. */
  readonly addresses: ReadonlyMap<string, number | undefined>
}

export class Listings {
  readonly #disk: Disk
  readonly #trusts: (header: ObjectHeader) => boolean
  readonly #onDamage: (path: string) => void
  readonly #root: number | undefined
  readonly #byPath = new Map<string, Listing>()

  constructor(
    disk: Disk,
    root: number | undefined,
    trusts: (header: ObjectHeader) => boolean,
    onDamage: (path: string) => void,
  ) {
    this.#onDamage = onDamage
    this.#disk = disk
    this.#root = root
    this.#trusts = trusts
  }

  of({ call }: Handle, path: string, header: ObjectHeader): Listing {
    const known = this.ordinary(path, header)
    if (known) return known
    const names: string[] = call((module, id) => module.get_names(id, path, false))
    try {
      return this.#keep(path, names, linksOf(this.#disk, header) ?? [])
    } catch (error) {
      // At damage the library stops without a word: in a heap before the first name, and in the classic form anywhere.
      if (!(error instanceof NdfileError) || names.length === 0) throw error
      if (error.code !== 'limit' && !header.has(MESSAGES.linkInfo)) this.#onDamage(path)
      return this.#keep(path, names, [])
    }
  }

  /** Absent where it takes the library, or has more than `most` members. Call it inside `withPages`. */
  ordinary(path: string, header: ObjectHeader, most?: number): Listing | undefined {
    const known = this.#byPath.get(path)
    if (known || !this.#trusts(header)) return known
    const links = unlessOdd(() => ordinaryLinks(this.#disk, header, most))
    return (
      links &&
      this.#keep(
        path,
        links.map(({ name }) => name),
        links,
      )
    )
  }

  /** Absent unless it is a hard link in a group that has been listed, or the root of an ordinary file. */
  addressAt(path: string): number | undefined {
    if (path === '/') return this.#root
    const slash = path.lastIndexOf('/')
    return this.#byPath.get(path.slice(0, slash) || '/')?.addresses.get(path.slice(slash + 1))
  }

  /** No address counts unless the links have the very names. */
  #keep(path: string, names: readonly string[], links: readonly StoredLink[]): Listing {
    const addresses = new Map<string, number | undefined>()
    for (const { name, address } of links) addresses.set(name, address)
    const agrees =
      addresses.size === names.length && names.every((name) => addresses.has(name) && !/^\.?$|\//.test(name))
    if (!agrees) addresses.clear()
    const listing = { names, addresses }
    this.#byPath.set(path, listing)
    return listing
  }
}
