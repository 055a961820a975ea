/** An HDF5 file that is open for reading: its objects, by path and by address. */
import { Cursor, NdfileError, option } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { isSync, pagedSource, withPages } from '../../io/pages'
import type { OpenOptions } from '../../ops/options'
import { Disk, damaged } from './disk/disk'
import { ObjectHeader } from './disk/object-header'
import { findSuperblock } from './disk/signature'
import type { Pointees } from './items'
import { unreadable } from './numbers'
import { addressOf, kindOf, type LooseLink, looseLink, pathFinder } from './paths'
import { Connection, type Handle } from './wasm/connection'
import { LibraryError } from './wasm/library'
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
}

export class H5File {
  readonly disk: Disk
  readonly mountable: Mountable
  readonly connection: Connection
  readonly options: OpenOptions
  readonly scope: Scope
  /** Whether its bytes have to be waited for. */
  readonly isPaged: boolean
  readonly pathOf: (handle: Handle, address: number) => string | undefined

  static async open(input: ByteSource, options: OpenOptions, scope: Scope): Promise<H5File> {
    const source = isSync(input) ? input : pagedSource(input)
    const base = await findSuperblock(source)
    if (base === undefined) {
      throw new NdfileError(
        'unknown-format',
        `not an HDF5 file: it lacks the signature 89 48 44 46. If it is another format, name that with ${option('from')}.`,
      )
    }
    const { disk, isGrowing } = await withPages(() => {
      const disk = new Disk(source, base)
      return { disk, isGrowing: disk.hasSwmrWriter() }
    })
    if (isGrowing) scope.warn('a SWMR writer has not closed this file, so it may still be growing')
    const live = isGrowing ? input.live?.() : undefined
    const file = new H5File(live ? new Disk(live, base) : disk, source !== input, isGrowing, options, scope)
    await file.connection.use(() => {})
    return file
  }

  private constructor(disk: Disk, isPaged: boolean, isGrowing: boolean, options: OpenOptions, scope: Scope) {
    this.disk = disk
    this.isPaged = isPaged
    this.mountable = { source: disk.source, isGrowing }
    this.connection = scope.own(new Connection(this.mountable, 'read'))
    this.pathOf = pathFinder(disk)
    this.options = options
    this.scope = scope
  }

  names({ path }: H5Object): Promise<string[]> {
    return this.connection.use(({ call }) => call((module, id) => module.get_names(id, path, false)))
  }

  /** Follows soft links, but no link to another file. */
  async locate(path: string): Promise<H5Object | LooseLink> {
    const found = await this.connection.use((handle) => {
      try {
        return addressOf(handle, path)
      } catch (error) {
        const link = error instanceof LibraryError && !handle.library.broken && looseLink(handle, path)
        if (link) return link
        throw error
      }
    })
    if (typeof found !== 'number') return found
    const header = await withPages(() => new ObjectHeader(this.disk, found))
    return { kind: kindOf(header), file: this, path, address: found, header }
  }

  async object(path: string): Promise<H5Object> {
    const found = await this.locate(path)
    if ('header' in found) return found
    throw damaged(`"${path}" is a link that leads nowhere`)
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
