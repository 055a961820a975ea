/** Whether a chunk goes to the runtime's zlib or to our own deflate, which holds the thread that calls it. */
export interface ZlibSettings {
  readonly wrapper: 'zlib' | 'gzip'
  readonly level?: number
}

/** Below this, setting up zlib takes much of the time. From here on, it works in the runtime's own pool. */
const SMALL_BYTES = 2 ** 16
/** A chunk and its stream then fit in the memory that a module keeps. */
const MOST_DEFLATED_BYTES = 3 * 2 ** 20

export function isOursToInflate(size: number): boolean {
  return size < SMALL_BYTES
}

/** Ours has the fast levels only. */
export function isOursToDeflate({ level = 0 }: ZlibSettings, size: number): boolean {
  return level >= 1 && level <= 3 && size <= MOST_DEFLATED_BYTES
}

export function isPooled(settings: ZlibSettings, size: number, encodes: boolean): boolean {
  return size >= SMALL_BYTES && !(encodes && isOursToDeflate(settings, size))
}
