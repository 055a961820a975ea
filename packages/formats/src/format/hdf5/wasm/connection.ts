import { NdfileError } from '@ndfile/core'
import { withPages } from '../../../io/pages'
import { Library, LibraryError, type Mode, Stall } from './library'
import type { WasmModule } from './module'
import { type Mountable, mount } from './mount'
import type { PluginName } from './plugins'

/** A file that is open in the library. */
export interface Handle {
  readonly library: Library
  readonly id: bigint
  /** Runs calls on the file, and fails if the library reports anything but what is `tolerated`. */
  call<T>(work: (module: WasmModule, id: bigint) => T, tolerated?: RegExp): T
}

export type { Mode }

type OpenHandle = Handle & { release(): void }

/** A call may take this long, and a second more for each `BYTES_A_SECOND` that it has to work through. */
const LEAST_SECONDS = { read: 4, update: 60 }
const BYTES_A_SECOND = 2 ** 21

/** Folders above a mounted file, so that the names of its virtual sources may climb with `..`. */
const DEPTH = 8

/**
 * The library caches what it learns of a file, in up to 80 MiB that it never gives back, and h5wasm has no way to
 * set a limit. Closing the file empties the cache, so that is done after so many uses.
 */
const USES_OF_A_HANDLE = 2 ** 11

/** Opens a file on first use. A file being read is opened again if another has broken the library. */
export class Connection {
  readonly #file: Mountable
  readonly #mode: Mode
  readonly #neighbours: ReadonlyMap<string, Mountable>
  #handle: OpenHandle | undefined
  #uses = 0
  #hasOpened = false
  #bytesRead = 0
  /** Once the file has stalled the library, it is not tried again. */
  #stall: Stall | undefined
  #closed = false

  /** `neighbours` are files that the library may open, by their paths relative to this one. */
  constructor(file: Mountable, mode: Mode, neighbours: ReadonlyMap<string, Mountable> = new Map()) {
    this.#file = file
    this.#mode = mode
    this.#neighbours = neighbours
  }

  /**
   * `work` runs without a pause, so it may hold pointers into the library's memory. On a file being read it may
   * run again, as in `withPages`. `bytes` is how much it decodes, which earns it time.
   */
  async use<T>(work: (handle: Handle) => T, plugins: readonly PluginName[] = [], bytes = 0): Promise<T> {
    let hasStalled = false
    for (;;) {
      let seconds = 0
      try {
        const library = this.#handle?.library.broken === false ? this.#handle.library : await this.#library()
        for (const name of plugins) await library.installPlugin(name)
        const outcome = await withPages(() => {
          if (this.#closed)
            throw new NdfileError('usage', 'the file is closed. Read from it before closing it.')
          if (this.#stall) throw this.#stall
          if (library.broken) return undefined
          if (this.#mode === 'read' && this.isWorn) this.release()
          const run = (): T => work(this.#handleIn(library))
          seconds = this.#allowance(bytes)
          return { result: this.#mode === 'create' ? run() : library.within(seconds, run) }
        })
        if (outcome) return outcome.result
      } catch (error) {
        if (!(error instanceof Stall) || this.#stall) throw this.#explain(error)
        // The process may have been suspended, or the call have read enough to deserve much longer.
        if (this.#mode !== 'read' || (hasStalled && this.#allowance(bytes) < 1.5 * seconds))
          this.#stall = error
        hasStalled = true
      }
    }
  }

  /** Whether it is time to `release`. For a file being read, that happens by itself. */
  get isWorn(): boolean {
    return this.#uses >= USES_OF_A_HANDLE
  }

  #allowance(bytes: number): number {
    const read = Math.min(this.#bytesRead, this.#file.source.size)
    return LEAST_SECONDS[this.#mode === 'read' ? 'read' : 'update'] + (bytes + read) / BYTES_A_SECOND
  }

  async #library(): Promise<Library> {
    if (!this.#handle || this.#mode === 'read') return Library.get(this.#mode)
    throw this.#stopped()
  }

  #stopped(): Error {
    return this.#stall ?? new NdfileError('io', 'the HDF5 library stopped while this file was being written.')
  }

  #handleIn(library: Library): Handle {
    if (this.#handle?.library !== library) this.#handle = this.#open(library)
    this.#hasOpened = true
    this.#uses++
    return this.#handle
  }

  #open(library: Library): OpenHandle {
    const root = `/${Math.random().toString(36).slice(2)}/`
    const folder = root + 'd/'.repeat(DEPTH)
    const path = `${folder}.file`
    const count = (length: number): void => {
      this.#bytesRead += length
    }
    const unmounts = [mount(library, path, this.#file, count)]
    const unmount = (): void => {
      for (const remove of unmounts) remove()
    }
    try {
      for (const [name, file] of this.#neighbours)
        unmounts.push(mount(library, resolveWithin(root, folder + name), file, count))
      const id = library.call((module) => this.#openFile(module, path))
      const call: Handle['call'] = (work, tolerated) => library.call((module) => work(module, id), tolerated)
      const release = (): void => {
        try {
          if (!library.broken) call((module) => module.close_file(id))
        } finally {
          unmount()
        }
      }
      return { library, id, call, release }
    } catch (error) {
      unmount()
      throw error
    }
  }

  #openFile(module: WasmModule, path: string): bigint {
    if (this.#mode === 'read') {
      const flags = this.#file.isGrowing ? module.H5F_ACC_SWMR_READ : module.H5F_ACC_RDONLY
      return module.open(path, flags, false, -1, -1)
    }
    const isOurs = this.#mode === 'create'
    const flags = isOurs && !this.#hasOpened ? module.H5F_ACC_TRUNC : module.H5F_ACC_RDWR
    // The 1.8 structures are the first that hold attributes over 64 KiB; nothing newer than 1.10 is allowed.
    const newest = isOurs ? module.H5F_LIBVER_V110 : module.H5F_LIBVER_LATEST
    return module.open(path, flags, true, module.H5F_LIBVER_V18, newest)
  }

  async close(): Promise<void> {
    this.#closed = true
    this.release()
  }

  /** Closes the file in the library, until its next use. */
  release(): void {
    const handle = this.#handle
    this.#handle = undefined
    this.#uses = 0
    try {
      handle?.release()
      if (handle?.library.broken) throw this.#stopped()
    } catch (error) {
      // Closing finishes a file being written. For one being read, there is nothing left to lose.
      if (this.#mode !== 'read') throw this.#explain(error)
    }
  }

  #explain(cause: unknown): unknown {
    if (!(cause instanceof LibraryError)) return cause
    const fail = (code: NdfileError['code'], message: string): NdfileError =>
      new NdfileError(code, message, { cause })
    if (cause.mentions(/truncated file/)) {
      return fail('truncated', `${cause.message}. The file is cut short: copy or download it again.`)
    }
    if (cause.mentions(/already open for write/)) {
      return fail(
        'io',
        'the file is marked as open for writing. If its writer has ended, clear the mark with `h5clear -s`.',
      )
    }
    const remedy = this.#mode === 'update' ? ' Copy the file with `h5repack`, and append to the copy.' : ''
    if (this.#mode !== 'read')
      return fail('io', `the HDF5 library cannot write this: ${cause.message}.${remedy}`)
    const filter = cause.mentions(/filter returned failure/)
      ? 'a chunk cannot be decoded or fails its checksum: '
      : ''
    return fail('corrupt', `${filter}${cause.message}. The file is damaged: restore it from a good copy.`)
  }
}

function resolveWithin(root: string, path: string): string {
  const parts: string[] = []
  for (const part of path.split('/')) {
    if (part === '..') parts.pop()
    else if (part !== '' && part !== '.') parts.push(part)
  }
  const resolved = `/${parts.join('/')}`
  if (resolved.startsWith(root)) return resolved
  throw new NdfileError(
    'unsupported',
    `a source lies more than ${DEPTH} folders above its file. Move it nearer.`,
  )
}
