/** An HDF5 file that is open for reading: its objects, by path and by address. */

import { Cursor, NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { isSync, pagedSource, withPages } from '../../io/pages'
import type { OpenOptions } from '../../ops/options'
import { Disk, damaged, unlessOdd } from './disk/disk'
import { GlobalHeap } from './disk/global-heap'
import { ObjectHeader } from './disk/object-header'
import { readingAhead } from './disk/read-ahead'
import { findSuperblock } from './disk/signature'
import { ordinaryRoot } from './disk/superblock'
import type { Pointees } from './items'
import { KnownTypes } from './known-types'
import { Listings } from './listings'
import { unreadable } from './numbers'
import { addressOf, kindOf, type LooseLink, PathFinder, targetOf } from './paths'
import { Connection, type Handle } from './wasm/connection'
import type { Mountable } from './wasm/mount'

export { addressOf, type LooseLink, mayBeGarbled } from './paths'

export interface H5Object {
  readonly kind: 'group' | 'dataset' | 'type'
  readonly file: H5File
  /** Starts with a slash. */
  readonly path: string
  /** The same for every link to the object. */
  readonly address: number
  readonly header: ObjectHeader
  /** Whether its header may answer in the library's place. */
  readonly isOrdinary: boolean
}

const FEW_MEMBERS = 2 ** 10

export class H5File {
  readonly disk: Disk
  readonly mountable: Mountable
  readonly connection: Connection
  readonly options: OpenOptions
  readonly scope: Scope
  /** Whether its bytes have to be waited for. */
  readonly isPaged: boolean
  readonly types = new KnownTypes()
  readonly heap: GlobalHeap
  readonly #listings: Listings
  readonly #paths: PathFinder

  static async open(input: ByteSource, options: OpenOptions, scope: Scope): Promise<H5File> {
    const source = isSync(input) ? readingAhead(input) : pagedSource(input)
    const base = await findSuperblock(source)
    if (base === undefined) {
      throw new NdfileError(
        'unknown-format',
        `not an HDF5 file: it lacks the signature 89 48 44 46. If it is another format, name that with ${option('from')}.`,
      )
    }
    const { disk, ...state } = await withPages(() => {
      const disk = new Disk(source, base)
      return { disk, isGrowing: disk.hasSwmrWriter(), root: unlessOdd(() => ordinaryRoot(disk)) }
    })
    const { isGrowing, root } = state
    if (isGrowing) scope.warn('a SWMR writer has not closed this file, so it may still be growing')
    const live = isGrowing ? input.live?.() : undefined
    const file = new H5File(live ? new Disk(live, base) : disk, !isSync(input), state, options, scope)
    // The library takes longer to load than most files to read, so an ordinary one does without it for as long as it can.
    if (root === undefined) await file.connection.use(() => {})
    return file
  }

  private constructor(
    disk: Disk,
    isPaged: boolean,
    { isGrowing, root }: { isGrowing: boolean; root?: number },
    options: OpenOptions,
    scope: Scope,
  ) {
    this.disk = disk
    this.isPaged = isPaged
    this.mountable = { source: disk.source, isGrowing }
    this.connection = scope.own(new Connection(this.mountable, 'read'))
    this.heap = new GlobalHeap(disk)
    this.#listings = new Listings(
      disk,
      root,
      (header) => this.#trusts(header),
      (path) => scope.warn(`the list of what ${path} holds is damaged, so some of that may be left out`),
    )
    this.#paths = new PathFinder(disk, this.#listings)
    this.options = options
    this.scope = scope
  }

  #trusts(header: ObjectHeader): boolean {
    return !this.mountable.isGrowing && header.isOrdinary()
  }

  async names({ path, header }: H5Object): Promise<readonly string[]> {
    const listing =
      (await withPages(() => this.#listings.ordinary(path, header))) ??
      (await this.connection.use((handle) => this.#listings.of(handle, path, header)))
    return listing.names
  }

  /** Lists a group where that is quicker than to ask the library for one name in it. */
  listIfSmall({ path, header }: H5Object): void {
    if (!this.isPaged) this.#listings.ordinary(path, header, FEW_MEMBERS)
  }

  /** Follows soft links, but no link to another file. */
  async locate(path: string): Promise<H5Object | LooseLink> {
    const found =
      this.#listings.addressAt(path) ?? (await this.connection.use((handle) => targetOf(handle, path)))
    return typeof found === 'number' ? this.#objectAt(found, path) : found
  }

  #objectAt(address: number, path: string): Promise<H5Object> {
    return withPages(() => {
      const header = new ObjectHeader(this.disk, address)
      const isOrdinary = this.#trusts(header)
      return { kind: kindOf(header), file: this, path, address, header, isOrdinary }
    })
  }

  /** Whether that is known without asking the library. */
  isHardLink(path: string): boolean {
    return this.#listings.addressAt(path) !== undefined
  }

  /** The first of its paths, in the order of names. */
  pathOf(handle: Handle, address: number): string | undefined {
    return this.#paths.find(handle, address)
  }

  /** What a reference leads to, under any of its paths. */
  async referenced(address: number): Promise<H5Object | undefined> {
    const path =
      this.#paths.seen(address) ??
      (await withPages(() => this.#paths.find(undefined, address))) ??
      (await this.connection.use((handle) => this.pathOf(handle, address)))
    return path === undefined ? undefined : this.#objectAt(address, path)
  }

  async object(path: string): Promise<H5Object> {
    const found = await this.locate(path)
    if ('header' in found) return found
    throw damaged(`"${path}" is a link that leads nowhere`)
  }

  async addressOf(path: string): Promise<number> {
    return this.#listings.addressAt(path) ?? this.connection.use((handle) => addressOf(handle, path))
  }

  /** For elements as the file stores them, with what their pointers lead to in `heap`. It fails where it takes the library. */
  storedPointees(heap: Uint8Array): Pointees {
    return {
      heap: () => heap,
      pathOf: (reference, region) => {
        const address = new Cursor(reference).uint(8)
        const path = region ? undefined : address === 0 ? '' : this.#paths.find(undefined, address)
        if (path !== undefined) return path
        throw unreadable('only the library can follow it.')
      },
    }
  }

  pointees(handle: Handle): Pointees {
    return {
      heap: () => handle.library.module.HEAPU8,
      pathOf: (reference, region) => {
        if (reference.every((byte) => byte === 0)) return ''
        const path = region
          ? handle.call((module, id) => module.get_referenced_name(id, reference, false))
          : this.pathOf(handle, new Cursor(reference).uint(8))
        if (path) return path
        throw unreadable('it refers to an object that no link names, so there is no path to give for it.')
      },
    }
  }
}
