/** Every codec, under the one name that all formats know it by. Each loads on first use. */
import { checkLimit, NdfileError } from '@ndfile/core'
import { once } from '../../base/once'
import { damagedStream } from '../../base/stream-errors'
import type { CastSettings } from './cast'
import { type Codec, checkSize } from './codec'
import type { HcompressSettings } from './hcompress'
import type { PlioSettings } from './plio'
import type { Quantization } from './quantize'
import type { RiceSettings } from './rice'
import type { ShuffleSettings } from './shuffle'
import type { ZlibSettings } from './zlib'

interface Settings {
  blosc: unknown
  cast: CastSettings
  fletcher32: unknown
  hcompress: HcompressSettings
  lz4: unknown
  lzf: unknown
  plio: PlioSettings
  quantize: Quantization
  rice: RiceSettings
  shuffle: ShuffleSettings
  zlib: ZlibSettings
  zstd: unknown
}

type Name = keyof Settings

const MODULES: { [N in Name]: () => Promise<{ codec: Codec<Settings[N]> }> } = {
  blosc: once(() => import('./blosc')),
  cast: once(() => import('./cast')),
  fletcher32: once(() => import('./fletcher32')),
  hcompress: once(() => import('./hcompress')),
  lz4: once(() => import('./lz4')),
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
}

/** More than any compressor adds to data that it cannot shrink. */
const worstCase = (size: number): number => size + Math.ceil(size / 4) + 2 ** 10

async function undo<N extends Name>(
  step: CodecStep<N>,
  size: number,
  encoded: (most: number) => Promise<Uint8Array> | Uint8Array,
): Promise<Uint8Array> {
  checkLimit('arrayBytes', size)
  const { codec } = await MODULES[step.name]()
  const bytes = await codec.decode(
    await encoded(codec.encodedSize?.(size, step) ?? worstCase(size)),
    size,
    step,
  )
  checkSize(bytes.length, size)
  return bytes
}

async function apply<N extends Name>(step: CodecStep<N>, bytes: Uint8Array): Promise<Uint8Array> {
  const { codec } = await MODULES[step.name]()
  if (codec.encode) return codec.encode(bytes, step)
  throw new NdfileError(
    'unsupported',
    `${step.name} can be read but not written. Choose another compression.`,
  )
}

export async function runCoding({ steps, size }: Coding, input: Uint8Array): Promise<Uint8Array> {
  if (size === undefined)
    return steps.reduce<Promise<Uint8Array>>(
      async (bytes, step) => apply(step, await bytes),
      Promise.resolve(input),
    )
  const undoFrom = (index: number, most: number): Promise<Uint8Array> | Uint8Array =>
    index === steps.length ? input : undo(steps[index], most, (inner) => undoFrom(index + 1, inner))
  const bytes = await undoFrom(0, size)
  if (bytes.length === size) return bytes
  throw damagedStream(`a chunk should hold ${size} bytes, and holds ${bytes.length}`)
}
