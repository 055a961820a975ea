/** An HDF5 file that is open for reading: its objects, by path and by address. */
import { Cursor, NdfileError, toHex } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { withSyncReads } from '../../io/spool'
import type { OpenOptions } from '../../ops/options'
import { Disk, damaged } from './disk/disk'
import { MESSAGES, ObjectHeader } from './disk/object-header'
import { findSuperblock } from './disk/signature'
import type { Pointees } from './items'
import { Connection, type Handle } from './wasm/connection'
import { LibraryError } from './wasm/library'

export interface H5Object {
  readonly kind: 'group' | 'dataset' | 'type'
  readonly file: H5File
  /** Starts with a slash. */
  readonly path: string
  /** The same for every link to the object. */
  readonly address: number
  readonly header: ObjectHeader
}

/** A link that leads to no object of this file. */
export type LooseLink =
  | { readonly kind: 'soft'; readonly path: string }
  | { readonly kind: 'external'; readonly fileName: string; readonly path: string }

/** h5wasm takes every name for UTF-8. One that is not comes out as other characters, which then find nothing. */
export function mayBeGarbled(name: string): boolean {
  return /[^\0-\x7f]/.test(name)
}

export function childPath(parent: string, name: string): string {
  return parent === '/' ? `/${name}` : `${parent}/${name}`
}

export class H5File {
  readonly disk: Disk
  readonly connection: Connection
  readonly options: OpenOptions
  readonly scope: Scope
  #paths: Map<number, string> | undefined

  static async open(input: ByteSource, options: OpenOptions, scope: Scope): Promise<H5File> {
    const source = await withSyncReads(input, scope)
    const base = await findSuperblock(source)
    if (base === undefined) {
      throw new NdfileError(
        'unknown-format',
        'not an HDF5 file: it lacks the signature 89 48 44 46. If it is another format, name that with --from.',
      )
    }
    const file = new H5File(new Disk(source, base), options, scope)
    await file.connection.use(() => {})
    return file
  }

  private constructor(disk: Disk, options: OpenOptions, scope: Scope) {
    this.disk = disk
    this.connection = scope.own(new Connection({ source: disk.source }, 'read'))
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
    const header = new ObjectHeader(this.disk, found)
    const kind = header.has(MESSAGES.layout) ? 'dataset' : header.has(MESSAGES.datatype) ? 'type' : 'group'
    return { kind, file: this, path, address: found, header }
  }

  async object(path: string): Promise<H5Object> {
    const found = await this.locate(path)
    if ('header' in found) return found
    throw damaged(`"${path}" is a link that leads nowhere`)
  }

  /** The library searches the whole file for each address; one pass that notes them all is linear. */
  pathOf(handle: Handle, address: number): string | undefined {
    if (!this.#paths) {
      const paths = new Map([[addressOf(handle, '/'), '/']])
      for (const name of handle.call((module, id) => module.get_names(id, '/', true))) {
        const path = `/${name}`
        const found = hardAddressOf(handle, path)
        if (found !== undefined && !paths.has(found)) paths.set(found, path)
      }
      this.#paths = paths
    }
    return this.#paths.get(address)
  }

  pointees(handle: Handle): Pointees {
    return {
      heap: () => handle.library.module.HEAPU8,
      pathOf: (reference, region) => {
        if (reference.every((byte) => byte === 0)) return ''
        const path = region
          ? handle.call((module, id) => module.get_referenced_name(id, reference, false))
          : this.pathOf(handle, new Cursor(reference).uint(8))
        // The object has been unlinked since; all that is left to show is the reference itself.
        return path ?? `(unreachable object ${toHex(reference)})`
      },
    }
  }
}

export function addressOf({ call }: Handle, path: string): number {
  return new Cursor(Uint8Array.from(call((module, id) => module.create_object_reference(id, path)))).uint(8)
}

function looseLink({ call }: Handle, path: string): LooseLink | undefined {
  const soft = call((module, id) => module.get_symbolic_link(id, path))
  if (soft) return { kind: 'soft', path: soft }
  const { filename, obj_path } = call((module, id) => module.get_external_link(id, path))
  return filename === undefined ? undefined : { kind: 'external', fileName: filename, path: obj_path }
}

function hardAddressOf(handle: Handle, path: string): number | undefined {
  try {
    return looseLink(handle, path) ? undefined : addressOf(handle, path)
  } catch (error) {
    if (mayBeGarbled(path) && !handle.library.broken) return undefined
    throw error
  }
}
