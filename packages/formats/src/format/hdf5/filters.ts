import type { Filter } from 'h5wasm'
import { unreadable } from './numbers'

interface KnownFilter {
  readonly name: string
  /** Its file in h5wasm-plugins; the others are part of the library. */
  readonly plugin?: string
  readonly unavailable?: true
}

/** By the numbers that the HDF Group has registered. */
const FILTERS: Readonly<Record<number, KnownFilter>> = {
  1: { name: 'gzip' },
  2: { name: 'shuffle' },
  3: { name: 'Fletcher32' },
  4: { name: 'szip' },
  5: { name: 'n-bit' },
  6: { name: 'scale-offset' },
  307: { name: 'bzip2', plugin: 'bz2' },
  32000: { name: 'LZF', plugin: 'lzf' },
  32001: { name: 'Blosc', plugin: 'blosc' },
  32004: { name: 'LZ4', plugin: 'lz4' },
  32008: { name: 'bitshuffle', plugin: 'bshuf' },
  32015: { name: 'Zstandard', plugin: 'zstd' },
  // It has a plugin, which aborts the whole library.
  32013: { name: 'ZFP', unavailable: true },
  305: { name: 'LZO', unavailable: true },
  32017: { name: 'SZ', unavailable: true },
  32019: { name: 'JPEG', unavailable: true },
  32026: { name: 'Blosc2', unavailable: true },
}

export interface Pipeline {
  readonly names: readonly string[]
  readonly plugins: readonly string[]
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
  return { names: known.map(({ name }) => name), plugins: known.flatMap(({ plugin }) => plugin ?? []) }
}
