import { allocateBytes, concatBytes, NdfileError } from '@ndfile/core'
import { forEachAtOnce, inSequence } from './parallel'

/** Bytes that can be read from any position. */
export interface ByteSource {
  readonly size: number
  /** Whether going back costs a fresh start, as in a compressed stream. */
  readonly sequential?: boolean
  /** Whether many reads, at once and in any order, cost no more than one. */
  readonly local?: boolean
  /** The most bytes that are cheaper to read and drop than to pass over with a second read. Default: a page. */
  readonly gap?: number
  /** Of a remote file: differs once the file has changed. */
  readonly version?: string
  /** Fills all of `into`, or fails. */
  read(offset: number, into: Uint8Array): Promise<void>
  /** Present where the bytes are at hand without waiting. */
  readSync?(offset: number, into: Uint8Array): void
  /** These bytes without a copy, if they are in memory. They must not be changed. */
  held?(offset: number, length: number): Uint8Array | undefined
  /** Of a local file: the same, but with whatever another program writes to it from now on. */
  live?(): SyncSource
  /** Where another program finds these bytes, if they lie in one run of a file that has a path or a URL. */
  addressOf?(offset: number, length: number): Promise<Address | undefined>
}

export interface Address {
  /** An absolute path, or a URL. */
  readonly file: string
  readonly fileSize: number
  readonly offset: number
}

/** Gives an address to a source that is a whole file. */
export function addressed<Source extends ByteSource>(source: Source, name: () => string | undefined): Source {
  let file: string | undefined
  const addressOf: ByteSource['addressOf'] = async (offset, length) => {
    checkRange(source, offset, length, 'a chunk')
    file ??= name()
    return file === undefined ? undefined : { file, fileSize: source.size, offset }
  }
  return Object.assign(source, { addressOf })
}

export type SyncSource = ByteSource & Required<Pick<ByteSource, 'readSync'>>

export interface ClosableSource extends ByteSource {
  close(): Promise<void>
}

export function truncated(what: string, needed: number, found: number): NdfileError {
  return new NdfileError(
    'truncated',
    `${what} needs ${needed} bytes, and only ${Math.max(found, 0)} are there. The file is cut short or damaged: copy or download it again.`,
  )
}

/** Checks a length that a file declares, before anything is allocated for it. */
export function checkRange(
  source: Pick<ByteSource, 'size'>,
  offset: number,
  length: number,
  what = 'a read',
): void {
  if (!(offset >= 0 && length >= 0)) {
    throw new NdfileError('corrupt', `${what} has ${length} bytes at offset ${offset}. The file is damaged.`)
  }
  if (offset + length > source.size)
    throw truncated(`${what} at byte ${offset}`, length, source.size - offset)
}

export async function readBytes(
  source: ByteSource,
  offset: number,
  length: number,
  what?: string,
): Promise<Uint8Array> {
  checkRange(source, offset, length, what)
  const bytes = allocateBytes(length)
  await source.read(offset, bytes)
  return bytes
}

/** As many of `length` bytes as there are. */
export function readUpTo(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  return readBytes(source, Math.min(offset, source.size), Math.max(Math.min(length, source.size - offset), 0))
}

/** As `readUpTo`, for bytes that are only looked at. */
export function peek(source: ByteSource, offset: number, length: number): Uint8Array | Promise<Uint8Array> {
  const there = Math.max(Math.min(length, source.size - offset), 0)
  return source.held?.(offset, there) ?? readUpTo(source, offset, length)
}

export async function* piecesOf(source: ByteSource, pieceBytes = 2 ** 20): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < source.size; at += pieceBytes) yield await readUpTo(source, at, pieceBytes)
}

export async function collect(pieces: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const all: Uint8Array[] = []
  for await (const piece of pieces) all.push(piece)
  return all.length === 1 ? all[0] : concatBytes(all)
}

export function bytesSource(bytes: Uint8Array): SyncSource {
  const size = bytes.length
  const readSync = (offset: number, into: Uint8Array): void => {
    checkRange({ size }, offset, into.length)
    into.set(bytes.subarray(offset, offset + into.length))
  }
  return { size, local: true, readSync, read: async (offset, into) => readSync(offset, into) }
}

export function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    async read(offset, into) {
      checkRange(blob, offset, into.length)
      into.set(new Uint8Array(await blob.slice(offset, offset + into.length).arrayBuffer()))
    },
  }
}

/** A part of another source. */
export function windowOf(source: ByteSource, start: number, size: number, what?: string): ByteSource {
  checkRange(source, start, size, what)
  return {
    size,
    sequential: source.sequential,
    local: source.local,
    gap: source.gap,
    addressOf: async (offset, length) => source.addressOf?.(start + offset, length),
    held: (offset, length) =>
      offset >= 0 && offset + length <= size ? source.held?.(start + offset, length) : undefined,
    async read(offset, into) {
      checkRange({ size }, offset, into.length)
      await source.read(start + offset, into)
    },
  }
}

/** Several sources, one after another. */
export function joinSources(parts: readonly ByteSource[]): ByteSource {
  const starts = [0]
  for (const part of parts) starts.push(starts[starts.length - 1] + part.size)
  const size = starts[parts.length]
  return {
    size,
    addressOf: addressAmong(starts, (i, offset, length) => parts[i].addressOf?.(offset, length)),
    async read(offset, into) {
      checkRange({ size }, offset, into.length)
      for (let done = 0, i = lastAtOrBelow(starts, offset); done < into.length; i++) {
        const piece = into.subarray(done, starts[i + 1] - offset)
        await parts[i].read(offset + done - starts[i], piece)
        done += piece.length
      }
    },
  }
}

/** For a source of parts: a run has an address only within one. `starts` ends with the size of all. */
export function addressAmong(
  starts: ArrayLike<number>,
  inPart: (index: number, offset: number, length: number) => Promise<Address | undefined> | undefined,
): ByteSource['addressOf'] {
  return async (offset, length) => {
    const index = lastAtOrBelow(starts, offset)
    return offset + length <= starts[index + 1] ? inPart(index, offset - starts[index], length) : undefined
  }
}

/** The index of the last of the rising `values` that is at most `wanted`. */
export function lastAtOrBelow(values: ArrayLike<number>, wanted: number): number {
  let [low, high] = [0, values.length - 1]
  while (low < high) {
    const middle = Math.ceil((low + high) / 2)
    if (values[middle] <= wanted) low = middle
    else high = middle - 1
  }
  return low
}

const BUFFER_BYTES = 2 ** 16

/** Serves small reads from a block that is read ahead, though never beyond `end`. */
export function buffered(source: ByteSource, end = source.size): ByteSource {
  if (bufferedSources.has(source)) return source
  let block: Uint8Array = new Uint8Array(0)
  let start = 0
  const result: ByteSource = {
    size: source.size,
    sequential: source.sequential,
    addressOf: source.addressOf,
    async read(offset, into) {
      if (offset < start || offset + into.length > start + block.length) {
        if (into.length > BUFFER_BYTES / 2 || offset + into.length > end) return source.read(offset, into)
        block = await readUpTo(source, offset, Math.min(BUFFER_BYTES, end - offset))
        start = offset
      }
      into.set(block.subarray(offset - start, offset - start + into.length))
    },
  }
  bufferedSources.add(result)
  return result
}

const bufferedSources = new WeakSet<ByteSource>()

/** Fills `into`, handing each piece to `use` in order, while it is in the cache and later ones are on their way. */
export async function readInPieces(
  source: ByteSource,
  offset: number,
  into: Uint8Array,
  pieceBytes: number,
  atOnce: number,
  use: (offset: number, piece: Uint8Array) => void,
): Promise<void> {
  if (into.length <= pieceBytes) {
    await source.read(offset, into)
    return use(offset, into)
  }
  const pieces = Array.from({ length: Math.ceil(into.length / pieceBytes) }, (_, i) =>
    into.subarray(i * pieceBytes, (i + 1) * pieceBytes),
  )
  const arrive = inSequence((i: number) => use(offset + i * pieceBytes, pieces[i]))
  await forEachAtOnce(pieces.keys(), Math.min(atOnce, pieces.length), async (i) => {
    await source.read(offset + i * pieceBytes, pieces[i])
    arrive(i, i)
  })
}
