import type { Filter } from 'h5wasm'
import type { CodecStep } from '../../storage/codecs/registry'
import { unreadable } from './numbers'
import type { PluginName } from './wasm/plugins'

interface KnownFilter {
  readonly name: string
  /** Its file in h5wasm-plugins; the others are part of the library. */
  readonly plugin?: PluginName
  /** Absent where only the library can undo it. */
  codec?(parameters: readonly number[]): CodecStep
  readonly unavailable?: true
}

/** By the numbers that the HDF Group has registered. */
const FILTERS: Readonly<Record<number, KnownFilter>> = {
  1: { name: 'gzip', codec: () => ({ name: 'zlib', wrapper: 'zlib' }) },
  2: { name: 'shuffle', codec: ([itemSize = 1]) => ({ name: 'shuffle', itemSize: Math.max(itemSize, 1) }) },
  3: { name: 'Fletcher32', codec: () => ({ name: 'fletcher32' }) },
  4: { name: 'szip' },
  5: { name: 'n-bit' },
  6: { name: 'scale-offset' },
  307: { name: 'bzip2', plugin: 'bz2' },
  32000: { name: 'LZF', plugin: 'lzf', codec: () => ({ name: 'lzf' }) },
  32001: { name: 'Blosc', plugin: 'blosc', codec: () => ({ name: 'blosc' }) },
  32004: { name: 'LZ4', plugin: 'lz4', codec: () => ({ name: 'lz4' }) },
  32008: { name: 'bitshuffle', plugin: 'bshuf' },
  32015: { name: 'Zstandard', plugin: 'zstd', codec: () => ({ name: 'zstd' }) },
  // It has a plugin, which aborts the whole library.
  32013: { name: 'ZFP', unavailable: true },
  305: { name: 'LZO', unavailable: true },
  32017: { name: 'SZ', unavailable: true },
  32019: { name: 'JPEG', unavailable: true },
  32026: { name: 'Blosc2', unavailable: true },
}

export interface Pipeline {
  readonly names: readonly string[]
  readonly plugins: readonly PluginName[]
  /** Present where every filter is one of our codecs. */
  readonly codecs?: readonly CodecStep[]
  /** A codec inside Blosc that ours has, and the library's plugin has not. */
  readonly libraryLacks?: string
}

/** By the seventh parameter of the filter. */
const LACKED_IN_BLOSC: Readonly<Record<number, string>> = { 3: 'Snappy', 4: 'zlib' }

export function hasCodec({ id }: Filter): boolean {
  return FILTERS[id]?.codec !== undefined
}

export function pipelineOf(filters: readonly Filter[]): Pipeline {
  const known = filters.map(({ id, name }) => {
    const filter = FILTERS[id]
    if (filter && !filter.unavailable) return filter
    const label = filter?.name ?? name.split(/[;:]/)[0]
    throw unreadable(
      `its filter ${label ? `${label} (${id})` : id} is not available. Repack the file with \`h5repack -f GZIP=4\`.`,
    )
  })
  const codecs = known.flatMap(({ codec }, i) => codec?.(filters[i].cd_values) ?? [])
  const blosc = filters.find((_, i) => known[i].plugin === 'blosc')
  return {
    libraryLacks: blosc && LACKED_IN_BLOSC[blosc.cd_values[6]],
    codecs: codecs.length === known.length ? codecs : undefined,
    names: known.map(({ name }) => name),
    plugins: known.flatMap(({ plugin }) => plugin ?? []),
  }
}
