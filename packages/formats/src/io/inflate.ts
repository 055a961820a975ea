import { copyOf, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { once } from '../base/once'
import { type ByteSource, checkRange, readUpTo } from '../base/source'
import { BEST_RATIO, type Wrapper } from '../platform/platform'

const IDLE_STREAMS = 8
/** How far back a read may start without a fresh start: a parser often looks a little ahead. */
const LOOK_BEHIND = 2 ** 17
/** Padding at the end, which readers have no reason to ask for. */
const PADDING = 7

export interface Prefix {
  readonly bytes: Uint8Array
  /** Whether that is all of the stream, with its checksum verified. */
  readonly whole: boolean
}

/** All of a stream this small is inflated in the time that it takes to set zlib up. */
const SMALL = { compressed: 2 ** 13, inflated: 2 ** 16 }
/** Enough for nearly any header. */
const HEAD_BYTES = 256

const ownDeflate = once(() => import('./own-deflate'))

/** The first few hundred bytes of a stream, or more, at little cost. */
export async function inflatePrefix(compressed: ByteSource, wrapper: Wrapper): Promise<Prefix> {
  if (compressed.size <= SMALL.compressed) {
    const [{ inflated }, stream] = [await ownDeflate(), await readUpTo(compressed, 0, compressed.size)]
    const bytes = inflated(stream, SMALL.inflated, wrapper)
    if (bytes) return { bytes: copyOf(bytes), whole: true }
  }
  for (let length = 2 * HEAD_BYTES; ; length *= 4) {
    const bytes = await platform.inflateStart(await readUpTo(compressed, 0, length), wrapper)
    if (bytes.length >= HEAD_BYTES || length >= compressed.size) return { bytes, whole: false }
  }
}

/** A stream part of the way through. */
class Progress {
  readonly owner: ByteSource
  readonly #pieces: AsyncIterator<Uint8Array>
  /** The latest pieces, which cover `start` up to `#end`. */
  readonly #held: Uint8Array[] = []
  start = 0
  #end = 0

  constructor(owner: ByteSource, pieces: AsyncIterable<Uint8Array>) {
    this.owner = owner
    this.#pieces = pieces[Symbol.asyncIterator]()
  }

  async fill(offset: number, into: Uint8Array): Promise<void> {
    const { size } = this.owner
    const wanted = offset + into.length < size - PADDING ? offset + into.length : size
    const copy = (piece: Uint8Array, at: number): void => {
      if (at < offset + into.length)
        into.set(
          piece.subarray(Math.max(offset - at, 0), offset + into.length - at),
          Math.max(at - offset, 0),
        )
    }
    let at = this.start
    for (const piece of this.#held) {
      copy(piece, at)
      at += piece.length
    }
    while (this.#end < wanted) {
      const next = await this.#pieces.next()
      if (next.done) throw wrongSize(String(this.#end), size)
      copy(next.value, this.#end)
      this.#hold(next.value)
      if (this.#end >= size) await this.#finish(size)
    }
  }

  #hold(piece: Uint8Array): void {
    while (this.#held.length > 0 && this.#end - this.start - this.#held[0].length >= LOOK_BEHIND) {
      this.start += this.#held.shift()?.length ?? 0
    }
    this.#held.push(piece)
    this.#end += piece.length
  }

  /** Asking for more at the end is what makes the stream verify its checksum. */
  async #finish(size: number): Promise<void> {
    for (let end = this.#end; end <= size + PADDING; ) {
      const next = await this.#pieces.next()
      if (next.done) return
      end += next.value.length
    }
    throw wrongSize('more', size)
  }

  async stop(): Promise<void> {
    await this.#pieces.return?.()
  }
}

function wrongSize(found: string, size: number): NdfileError {
  return new NdfileError(
    'corrupt',
    `the compressed data should hold ${size} bytes, and holds ${found}. The file is damaged.`,
  )
}

/**
 * Presents the compressed streams of one file as sources. A read goes on from the nearest earlier read,
 * so reading in order inflates once; only a few streams are kept, however many the file has.
 */
export class Inflater {
  readonly #idle: Progress[] = []
  /** Of the streams that were opened last. */
  readonly #prefixes = new Map<ByteSource, Uint8Array>()

  open(compressed: ByteSource, wrapper: Wrapper, size: number, prefix: Prefix): ByteSource {
    if (size > BEST_RATIO * (compressed.size + 1)) {
      throw new NdfileError(
        'corrupt',
        `${compressed.size} compressed bytes cannot hold the declared ${size}. The file is damaged.`,
      )
    }
    // The end must come from the stream, unless the prefix has been through its checksum.
    const known = prefix.bytes.subarray(0, Math.max(prefix.whole ? size : size - PADDING - 1, 0))
    // A copy of the start lets go of the rest, and takes longer than a little more is worth.
    const head = prefix.bytes.length <= 4 * HEAD_BYTES ? known : copyOf(known.subarray(0, HEAD_BYTES))
    const source: ByteSource = {
      size,
      sequential: true,
      held: (offset, length) => {
        const bytes = this.#prefixes.get(source) ?? head
        return offset >= 0 && offset + length <= bytes.length
          ? bytes.subarray(offset, offset + length)
          : undefined
      },
      read: async (offset, into) => {
        checkRange(source, offset, into.length)
        if (into.length === 0) return
        const held = source.held?.(offset, into.length)
        if (held) return into.set(held)
        const progress =
          this.#take(source, offset) ??
          new Progress(source, platform.inflate(compressed, wrapper, size + PADDING))
        await progress.fill(offset, into)
        if (this.#idle.push(progress) > IDLE_STREAMS) await this.#idle.shift()?.stop()
      },
    }
    this.#prefixes.set(source, known)
    for (const oldest of this.#prefixes.keys())
      if (this.#prefixes.size > IDLE_STREAMS) this.#prefixes.delete(oldest)
    return source
  }

  #take(owner: ByteSource, offset: number): Progress | undefined {
    const usable = this.#idle.filter((progress) => progress.owner === owner && progress.start <= offset)
    const [nearest] = usable.sort((a, b) => b.start - a.start)
    if (nearest) this.#idle.splice(this.#idle.indexOf(nearest), 1)
    return nearest
  }
}
