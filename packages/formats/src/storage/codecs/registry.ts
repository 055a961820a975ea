/** Every codec, under the one name that all formats know it by. Each loads on first use. */
import { checkLimit, NdfileError } from '@ndfile/core'
import { platform } from '#platform'
import { once } from '../../base/once'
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
import type { ZlibSettings } from './zlib'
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
  blosc: once(() => import('./blosc')),
  cast: once(() => import('./cast')),
  crc32c: once(() => import('./crc32c')),
  delta: once(() => import('./delta')),
  fletcher32: once(() => import('./fletcher32')),
  hcompress: once(() => import('./hcompress')),
  lz4: once(() => import('./lz4')),
  'lz4-block': once(() => import('./lz4-block')),
  lzf: once(() => import('./lzf')),
  plio: once(() => import('./plio')),
  quantize: once(() => import('./quantize')),
  rice: once(() => import('./rice')),
  shuffle: once(() => import('./shuffle')),
  zlib: once(() => import('./zlib')),
  zstd: once(() => import('./zstd')),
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

type Run = (bytes: Uint8Array) => Promise<Uint8Array>

async function undoing<N extends Name>(
  step: CodecStep<N>,
  size: number,
  mayBeShorter?: boolean,
): Promise<{ run: Run; encodedSize: number }> {
  checkLimit('arrayBytes', size)
  const { codec } = await MODULES[step.name]()
  async function run(encoded: Uint8Array): Promise<Uint8Array> {
    const bytes = await codec.decode(encoded, size, step, mayBeShorter)
    checkSize(bytes.length, size)
    return bytes
  }
  return { run, encodedSize: codec.encodedSize?.(size, step) ?? worstCase(size) }
}

async function apply<N extends Name>(step: CodecStep<N>, bytes: Uint8Array): Promise<Uint8Array> {
  const { codec } = await MODULES[step.name]()
  if (codec.encode) return codec.encode(bytes, step)
  throw new NdfileError(
    'unsupported',
    `${step.name} can be read but not written. Choose another compression.`,
  )
}

async function runsOf({ steps, size, mayBeShorter }: Coding): Promise<Run[]> {
  if (size === undefined) return steps.map((step) => (bytes) => apply(step, bytes))
  const runs: Run[] = []
  let most = size
  for (const step of steps) {
    const { run, encodedSize } = await undoing(step, most, mayBeShorter)
    runs.unshift(run)
    most = encodedSize
  }
  return runs
}

export async function runCoding(coding: Coding, input: Uint8Array): Promise<Uint8Array> {
  let bytes = input
  for (const run of await runsOf(coding)) {
    const result = await run(bytes)
    if (bytes.buffer !== input.buffer && bytes.buffer !== result.buffer) platform.release?.([bytes])
    bytes = result
  }
  if (coding.mayBeShorter || bytes.length === (coding.size ?? bytes.length)) return bytes
  throw damagedStream(`a chunk should hold ${coding.size} bytes, and holds ${bytes.length}`)
}
