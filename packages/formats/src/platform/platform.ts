import type { Folder, WritableFolder } from '../base/folder'
import type { Scope } from '../base/scope'
import type { ByteSource } from '../base/source'
import type { ByteStore, Output } from '../base/store'
import type { Transport } from './transport'

/** What surrounds a deflate stream: nothing (in ZIP), zlib's header and Adler-32, or gzip's. */
export type Wrapper = 'raw' | 'zlib' | 'gzip'

export const GZIP_MAGIC = '\x1f\x8b\x08'

/** Deflate cannot shrink data by more than this, so a larger declared size is false. */
export const BEST_RATIO = 1032

export interface OutputOptions {
  /** Whether an existing file may be replaced. */
  replace: boolean
  sync: boolean
  /** Whether the writer goes back, which a pipe cannot. */
  seeks: boolean
}

/** A regular file. All of its names give the same `id`. */
export interface StoredFile {
  readonly id: string
  readonly size: number
  /** In milliseconds. */
  readonly modified: number
}

export interface FolderOptions {
  readonly sync: boolean
  /** A folder inside it, where each file is written before it takes its name. Without one, no file is replaced. */
  readonly drafts?: string
}

export interface LocalFolders {
  /** Nothing where the path is free. It refuses a file. */
  existing(path: string | URL): Required<Folder> | undefined
  /** Whether something lies below a folder. */
  holds(folder: string | URL, path: string | URL): boolean
  /** At the path, with `suffix` after its name. */
  inPlace(path: string | URL, suffix: string, options: FolderOptions, scope: Scope): WritableFolder
  /** Unless it is moved, it is removed with the scope, or if the process exits first. */
  temporary(beside: string | URL, options: FolderOptions, scope: Scope): WritableFolder
}

export interface ThreadPool<Task> {
  /** `work` is the job's size in bytes. Nothing comes where the caller should do the job itself. */
  run(tasks: readonly Task[], inputs: readonly Uint8Array[], work: number): Promise<Uint8Array[] | undefined>
}

/** Each gives at most `room` bytes, or throws. */
export interface Zstd {
  /** Makes one frame, which states its size. */
  compress(bytes: Uint8Array, room: number, level: number): Uint8Array
  decompress(frame: Uint8Array, room: number): Uint8Array
}

/** Runs `work`. If that takes over `seconds`, it calls `derail`, which must make it fail, and may cut it off. */
export type Watchdog = (work: () => void, seconds: number, derail: () => void) => void

/** All that differs between runtimes. The build resolves `#platform` to one implementation. */
export interface Platform {
  /** The address to fetch, where a location is not a path. */
  remoteUrl(location: string | URL): URL | undefined
  /** A file that closes with the scope, a folder, or the contents of one that can be read only once, such as a pipe. */
  openPath(
    path: string | URL,
    scope: Scope,
    followsLinks?: boolean,
  ): Promise<ByteSource | Folder | AsyncIterable<Uint8Array>>
  loadFolders(): Promise<LocalFolders>
  loadTransport(): Promise<Transport>
  createOutput(path: string | URL, options: OutputOptions, scope: Scope): Promise<Output>
  /** Nothing where the path is missing, or is a folder, a device or a stream. */
  storedFile(path: string | URL): StoredFile | undefined
  /** Waits for any appender, and keeps others out until the scope closes. */
  keepWritersOut?(path: string | URL, waitMs: number, scope: Scope): Promise<void>
  /** Room for what does not fit in memory. */
  createScratch(): ByteStore
  /** `size` is the most that the result should hold, where the file states it. */
  inflate(compressed: ByteSource, wrapper: Wrapper, size?: number): AsyncIterable<Uint8Array>
  /** For a piece that fits in memory, and holds at most `size` bytes. Room is first made for `likely` bytes. */
  inflateWhole(bytes: Uint8Array, wrapper: Wrapper, size: number, likely?: number): Promise<Uint8Array>
  /** As much as these first bytes of a stream hold. */
  inflateStart(bytes: Uint8Array, wrapper: Wrapper): Promise<Uint8Array>
  deflate(
    pieces: AsyncIterable<Uint8Array>,
    wrapper: 'raw' | 'zlib',
    level: number,
  ): AsyncIterable<Uint8Array>
  deflateWhole(bytes: Uint8Array, wrapper: 'zlib' | 'gzip', level: number): Promise<Uint8Array>
  nativeZstd?(): Zstd | undefined
  crc32(bytes: Uint8Array, previous: number): number
  /** Frees the whole buffers under these views, which nothing may use again. */
  release?(views: readonly Uint8Array[]): void
  /** Such a buffer, with its old contents, if one of this length is at hand. Touching fresh memory takes longer than a fast codec. */
  recycled?(length: number): Uint8Array | undefined
  /** How many are worth keeping busy. */
  cores(): number
  /** Threads that run a program of the build, once there is enough work for them. */
  threadPool?<Task>(program: string): ThreadPool<Task>
  /** A new instance, where the runtime allows more than one. */
  loadHdf5(): Promise<{ module: unknown; watchdog?: Watchdog }>
  /** Where a file that is named inside the one at `location` may be, the likeliest place first. */
  placesBeside(location: string | URL, name: string): (string | URL)[]
}
