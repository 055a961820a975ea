/** Every codec, under the one name that all formats know it by. Each loads on first use. */
import { checkLimit, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { damagedStream } from '../../base/stream-errors'
import type { BloscSettings } from './blosc'
import type { CastSettings } from './cast'
import { type Allocate, type Codec, checkSize, copied, fresh } from './codec'
import type { Crc32cSettings } from './crc32c'
import type { DeltaSettings } from './delta'
import type { HcompressSettings } from './hcompress'
import type { PlioSettings } from './plio'
import type { Quantization } from './quantize'
import type { RiceSettings } from './rice'
import { Room } from './room'
import type { ShuffleSettings } from './shuffle'
import type { ZlibSettings } from './zlib-choice'
import type { ZstdSettings } from './zstd'

interface Settings {
  blosc: BloscSettings
  cast: CastSettings
  crc32c: Crc32cSettings
  delta: DeltaSettings
  fletcher32: unknown
  hcompress: HcompressSettings
  lz4: unknown
  'lz4-block': unknown
  lzf: unknown
  plio: PlioSettings
  quantize: Quantization
  rice: RiceSettings
  shuffle: ShuffleSettings
  zlib: ZlibSettings
  zstd: ZstdSettings
}

type Name = keyof Settings

const MODULES: { [N in Name]: () => Promise<{ codec: Codec<Settings[N]> }> } = {
  blosc: () => import('./blosc'),
  cast: () => import('./cast'),
  crc32c: () => import('./crc32c'),
  delta: () => import('./delta'),
  fletcher32: () => import('./fletcher32'),
  hcompress: () => import('./hcompress'),
  lz4: () => import('./lz4'),
  'lz4-block': () => import('./lz4-block'),
  lzf: () => import('./lzf'),
  plio: () => import('./plio'),
  quantize: () => import('./quantize'),
  rice: () => import('./rice'),
  shuffle: () => import('./shuffle'),
  zlib: () => import('./zlib'),
  zstd: () => import('./zstd'),
}

/** A codec with its settings, as plain data that can go to another thread. */
export type CodecStep<Among extends Name = Name> = { [N in Among]: { readonly name: N } & Settings[N] }[Among]

/** The work on one chunk. */
export interface Coding {
  /** In the order of encoding. */
  readonly steps: readonly CodecStep[]
  /** To decode: the bytes that must result. Absent, the chunk is encoded. */
  readonly size?: number
  /** `size` is only an upper bound, which may be far too high. */
  readonly mayBeShorter?: true
}

/** More than any compressor adds to data that it cannot shrink. */
const worstCase = (size: number): number => size + Math.ceil(size / 4) + 2 ** 10

const loaded: { [N in Name]?: Codec<Settings[N]> } = {}

async function load<N extends Name>(name: N): Promise<void> {
  const table: { [Only in N]?: Codec<Settings[Only]> } = loaded
  table[name] = (await MODULES[name]()).codec
}

function codecOf<N extends Name>({ name }: CodecStep<N>): Codec<Settings[N]> {
  const codec = loaded[name]
  if (codec) return codec
  throw new TypeError(`${name} is not loaded`)
}

function apply(step: CodecStep, bytes: Uint8Array, allocate: Allocate): Uint8Array | Promise<Uint8Array> {
  const codec = codecOf(step)
  if (codec.encode) return codec.encode(bytes, step, allocate)
  throw new NdfileError(
    'unsupported',
    `${step.name} can be read but not written. Choose another compression.`,
  )
}

/** The most that undoing each step may give. */
function boundsOf(steps: readonly CodecStep[], size: number): number[] {
  let next = size
  return steps.map((step) => {
    const most = next
    checkLimit('arrayBytes', most)
    next = codecOf(step).encodedSize?.(most, step) ?? worstCase(most)
    return most
  })
}

/** Frees the buffers of `spent`, but none that one of `kept` lies in. */
export function releaseExcept(spent: readonly Uint8Array[], kept: readonly Uint8Array[]): void {
  const buffers = new Set(kept.map(({ buffer }) => buffer))
  platform.release?.(spent.filter(({ buffer }) => !buffers.has(buffer)))
}

/** A smaller buffer costs more to free by itself than to leave to the collector. */
const WORTH_FREEING = 2 ** 14

/** It waits only for a codec that makes it wait, since a chunk may be very small. */
async function runIn(
  room: Room,
  { steps, size, mayBeShorter }: Coding,
  input: Uint8Array,
): Promise<Uint8Array> {
  for (const { name } of steps) if (!loaded[name]) await load(name)
  const bounds = size === undefined ? undefined : boundsOf(steps, size)
  let bytes = input
  for (let left = steps.length - 1; left >= 0; left--) {
    const step = steps[bounds ? left : steps.length - 1 - left]
    const allocate = left === 0 ? room.forResult : left === 1 ? room.forNextStep : fresh
    const outcome = bounds
      ? codecOf(step).decode(bytes, bounds[left], step, mayBeShorter, allocate)
      : apply(step, bytes, allocate)
    const result = outcome instanceof Uint8Array ? outcome : await outcome
    if (bounds) checkSize(result.length, bounds[left])
    if (bytes !== input && bytes.length >= WORTH_FREEING && bytes.buffer !== room.spare.buffer)
      releaseExcept([bytes], [input, result])
    bytes = result
  }
  if (!mayBeShorter && bytes.length !== (size ?? bytes.length))
    throw damagedStream(`a chunk should hold ${size} bytes, and holds ${bytes.length}`)
  // A step that only checks its input gives a part of it.
  return bytes.buffer === room.spare.buffer ? copied(bytes, room.forResult) : bytes
}

/** The plain bytes that a coding takes or gives, as far as they are known. */
export function workOf({ size, mayBeShorter }: Coding, input: Uint8Array): number {
  return (mayBeShorter ? undefined : size) ?? input.length
}

/** A size that a file declares must not take much memory before any data bears it out. */
const MOST_SHARED = 2 ** 21

/** The results may share a buffer with each other, and with the inputs. */
export async function runCodings(
  codings: readonly Coding[],
  inputs: readonly Uint8Array[],
): Promise<Uint8Array[]> {
  const work = codings.reduce((sum, coding, i) => sum + workOf(coding, inputs[i]), 0)
  const room = new Room(codings.length > 1 ? Math.min(work, MOST_SHARED) : 0)
  const results: Uint8Array[] = []
  for (let i = 0; i < codings.length; i++) results.push(await runIn(room, codings[i], inputs[i]))
  platform.release?.([room.spare])
  return results
}

export async function runCoding(coding: Coding, input: Uint8Array): Promise<Uint8Array> {
  return (await runCodings([coding], [input]))[0]
}
