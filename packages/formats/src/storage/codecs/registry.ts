/** Every codec, under the one name that all formats know it by. Each loads on first use. */
import { checkLimit, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { damagedStream } from '../../base/stream-errors'
import type { BloscSettings } from './blosc'
import type { CastSettings } from './cast'
import { type Codec, checkSize } from './codec'
import type { Crc32cSettings } from './crc32c'
import type { DeltaSettings } from './delta'
import type { HcompressSettings } from './hcompress'
import type { PlioSettings } from './plio'
import type { Quantization } from './quantize'
import type { RiceSettings } from './rice'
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

function apply(step: CodecStep, bytes: Uint8Array): Uint8Array | Promise<Uint8Array> {
  const codec = codecOf(step)
  if (codec.encode) return codec.encode(bytes, step)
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
export async function runCoding(
  { steps, size, mayBeShorter }: Coding,
  input: Uint8Array,
): Promise<Uint8Array> {
  for (const { name } of steps) if (!loaded[name]) await load(name)
  const bounds = size === undefined ? undefined : boundsOf(steps, size)
  let bytes = input
  for (let done = 0; done < steps.length; done++) {
    const i = bounds ? steps.length - 1 - done : done
    const outcome = bounds
      ? codecOf(steps[i]).decode(bytes, bounds[i], steps[i], mayBeShorter)
      : apply(steps[i], bytes)
    const result = outcome instanceof Uint8Array ? outcome : await outcome
    if (bounds) checkSize(result.length, bounds[i])
    if (done > 0 && bytes.length >= WORTH_FREEING) releaseExcept([bytes], [input, result])
    bytes = result
  }
  if (mayBeShorter || bytes.length === (size ?? bytes.length)) return bytes
  throw damagedStream(`a chunk should hold ${size} bytes, and holds ${bytes.length}`)
}
