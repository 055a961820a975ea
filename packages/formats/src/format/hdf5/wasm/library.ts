/** One running copy of the HDF5 library, with its failures turned into our errors. */
import { decodeText, messageOf, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import type { Watchdog } from '../../../platform/platform'
import { asWasmModule, type WasmModule } from './module'
import { PLUGINS, type PluginName } from './plugins'

/** The library's own account of a failed call: a line for each level, from the outermost. */
export class LibraryError extends Error {
  readonly causes: readonly string[]

  constructor(causes: readonly string[]) {
    super(causes.at(-1) ?? 'unknown error')
    this.causes = causes
  }

  mentions(pattern: RegExp): boolean {
    return this.causes.some((cause) => pattern.test(cause))
  }
}

const PLUGIN_FOLDER = '/plugins'

/** A call that had to be stopped. */
export class Stall extends LibraryError {}

export type Mode = 'read' | 'create' | 'update'

const copies = new Map<Mode, Promise<Library>>()

export class Library {
  readonly module: WasmModule
  /** After a trap or an abort, nothing in the module's memory can be trusted. */
  broken = false
  readonly #watchdog: Watchdog | undefined
  #diagnostics = ''
  /** A failure of our own code, while the library was calling it. */
  #interruption: unknown
  readonly #plugins = new Map<string, Promise<void>>()

  /** Each mode has its own copy, so that a crash on a damaged file spoils no new one. A broken copy is replaced. */
  static async get(mode: Mode = 'read'): Promise<Library> {
    for (;;) {
      const copy = copies.get(mode) ?? Library.#load(mode)
      copies.set(mode, copy)
      const library = await copy
      if (!library.broken) return library
      if (copies.get(mode) === copy) copies.delete(mode)
    }
  }

  static async #load(mode: Mode): Promise<Library> {
    // Only those that began earlier, so that no two wait for each other.
    const others = [...copies.values()]
    try {
      const { module, watchdog } = await platform.loadHdf5()
      return new Library(asWasmModule(module), watchdog)
    } catch (cause) {
      // A browser has only one copy, and a limit on memory may leave room for no more.
      for (const other of await Promise.allSettled(others))
        if (other.status === 'fulfilled' && !other.value.broken) return other.value
      copies.delete(mode)
      if (cause instanceof NdfileError) throw cause
      throw new NdfileError('io', `cannot load h5wasm (${messageOf(cause)}). Install ndfile again.`, {
        cause,
      })
    }
  }

  private constructor(module: WasmModule, watchdog: Watchdog | undefined) {
    this.module = module
    this.#watchdog = watchdog
    // The library reports failures on standard error, then cleans up. Its throwing handler would skip the
    // cleaning, and leak handles and stack on every bad file; so the report is caught on its way out.
    const stderr = module.FS.getStream(2)
    stderr.stream_ops = {
      write: (_stream, heap, offset, length) => {
        this.#diagnostics += decodeText(new Uint8Array(heap.buffer, offset, length))
        return length
      },
    }
    module.FS.mkdirTree(PLUGIN_FOLDER)
    module.insert_plugin_search_path(PLUGIN_FOLDER, 0)
  }

  /** Runs calls into the library, and fails if it reports anything but what is `tolerated`. */
  call<T>(work: (module: WasmModule) => T, tolerated?: RegExp): T {
    let outcome: { result: T } | undefined
    let thrown: unknown
    // h5wasm throws for a name that it cannot find. That harms nothing, but leaves its frames on the module's stack.
    // The one way to take them off is `ccall`, which does so after a call for which it has put a string there.
    this.module._onStack = () => {
      try {
        outcome = { result: work(this.module) }
      } catch (error) {
        thrown = error
        this.broken ||= !messageOf(error).includes('name not defined')
      }
    }
    this.module.ccall('onStack', null, ['string'], [''])
    this.module._onStack = undefined
    const reports = this.#diagnostics
      .split('HDF5-DIAG')
      .slice(1)
      .filter((report) => !tolerated?.test(report))
    const interruption = this.#interruption
    this.#diagnostics = ''
    this.#interruption = undefined
    if (interruption) throw interruption
    if (reports.length > 0)
      throw new LibraryError(Array.from(reports[0].matchAll(/ in \w+\(\): (.*)/g), ([, cause]) => cause))
    if (!outcome) throw new LibraryError([`the library stopped: ${messageOf(thrown)}`])
    return outcome.result
  }

  /** Runs `work`, and gives this copy up if that takes longer than `seconds`, where the runtime can tell. */
  within<T>(seconds: number, work: () => T): T {
    if (!this.#watchdog) return work()
    let outcome: { result: T } | undefined
    let isLate = false
    const derail = (): void => {
      isLate = this.broken = true
      // Every pointer now leads out of bounds, so a loop that is still running traps.
      this.module.HEAPU8.fill(0xff)
    }
    try {
      this.#watchdog(
        () => {
          outcome = { result: work() }
        },
        seconds,
        derail,
      )
    } catch (error) {
      if (!isLate) throw error
    }
    if (outcome && !isLate) return outcome.result
    throw new Stall([`the HDF5 library came to no end in ${Math.round(seconds)} seconds`])
  }

  /** Makes the call that is under way fail with this error, once the library has unwound. */
  interrupt(error: unknown): void {
    this.#interruption ??= error
  }

  /** Lends memory inside the module. The heap can move as it grows, so views of it are made when needed. */
  withMemory<T>(length: number, use: (pointer: number) => T): T {
    const pointer = length < 2 ** 31 ? this.module._calloc(Math.max(length, 1), 1) : 0
    if (pointer === 0) {
      throw new NdfileError(
        'limit',
        `${length} bytes at once do not fit in the HDF5 library's 2 GiB. Store it in smaller chunks.`,
      )
    }
    try {
      return use(pointer)
    } finally {
      if (!this.broken) this.module._free(pointer)
    }
  }

  heap(pointer: number, length: number): Uint8Array {
    return this.module.HEAPU8.subarray(pointer, pointer + length)
  }

  installPlugin(name: PluginName): Promise<void> {
    const install = async (): Promise<void> => {
      this.module.FS.writeFile(`${PLUGIN_FOLDER}/libH5Z${name}.so`, (await PLUGINS[name]()).default)
    }
    const installed = this.#plugins.get(name) ?? install()
    this.#plugins.set(name, installed)
    return installed
  }
}
