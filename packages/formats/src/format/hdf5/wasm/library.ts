/** One running copy of the HDF5 library, with its failures turned into our errors. */
import { decodeText, messageOf, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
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

/** h5wasm throws for a name that it cannot find. That harms nothing, but leaks a little stack each time. */
const MOST_REFUSALS = 50

let shared: Promise<Library> | undefined

export class Library {
  readonly module: WasmModule
  /** After a trap or an abort, nothing in the module's memory can be trusted. */
  broken = false
  #refusals = 0
  #diagnostics = ''
  /** A failure of our own code, while the library was calling it. */
  #interruption: unknown
  readonly #plugins = new Map<string, Promise<void>>()

  /** The copy that all files share; a new one if that has broken. */
  static async get(): Promise<Library> {
    shared ??= platform.loadHdf5().then(
      (module) => new Library(asWasmModule(module)),
      (cause: unknown) => {
        shared = undefined
        if (cause instanceof NdfileError) throw cause
        throw new NdfileError('io', `cannot load h5wasm (${messageOf(cause)}). Install ndfile again.`, {
          cause,
        })
      },
    )
    return shared
  }

  private constructor(module: WasmModule) {
    this.module = module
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
    try {
      outcome = { result: work(this.module) }
    } catch (error) {
      thrown = error
      this.broken = !messageOf(error).includes('name not defined') || ++this.#refusals > MOST_REFUSALS
      if (this.broken) shared = undefined
    }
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
