/** The parts of h5wasm's low-level module that we use. Its own declarations leave the file system untyped. */

import type { Metadata, ready } from 'h5wasm'
import type { Region } from '../../../tree/region'

type Declared = Awaited<typeof ready>

type Transfer = (stream: unknown, heap: Int8Array, offset: number, length: number, position: number) => number

export interface FileNode {
  /** The size that `stat` and `lseek` see. */
  usedBytes: number
  stream_ops: { read?: Transfer; write?: Transfer }
  node_ops: { setattr(node: FileNode, change: { size?: number }): void }
}

interface FileSystem {
  ErrnoError: new (errno: number) => Error
  getStream(descriptor: number): Pick<FileNode, 'stream_ops'>
  create(path: string): FileNode
  writeFile(path: string, bytes: Uint8Array): void
  unlink(path: string): void
  mkdirTree(path: string): void
  rmdir(path: string): void
}

/** How h5wasm describes a type to be created. */
export interface TypeDescription {
  type: number
  size: number
  signed?: boolean
  vlen?: boolean
  cset?: number
  compound_type?: { nmembers: number; members: (TypeDescription & { name: string; offset: number })[] }
}

export interface SpaceDescription {
  shape: bigint[]
  maxshape?: bigint[]
  chunks?: bigint[]
  compression?: number
  compression_opts?: number[]
  track_order?: boolean
}

type Creation = TypeDescription & SpaceDescription

export interface WasmModule extends Omit<Declared, 'FS' | 'ccall' | 'create_dataset' | 'create_attribute'> {
  FS: FileSystem
  /** Calls the member whose name is `name` after an underscore. */
  ccall(name: string, result: null, types: string[], values: unknown[]): void
  _onStack?: () => void
  _calloc(count: number, size: number): number
  create_dataset(file: bigint, path: string, data: bigint, description: Creation): number
  create_attribute(file: bigint, path: string, name: string, data: bigint, description: Creation): number
}

export type { Metadata }

/** The boundary: h5wasm's module, under the types above. */
export function asWasmModule(module: unknown): WasmModule {
  return module as WasmModule
}

export const CLASSES = {
  integer: 0,
  float: 1,
  time: 2,
  string: 3,
  bitfield: 4,
  opaque: 5,
  compound: 6,
  reference: 7,
  enum: 8,
  sequence: 9,
  array: 10,
  complex: 11,
} as const

/** The counts, starts and steps of a region. A scalar has none, which h5wasm wants said with nulls. */
export function hyperslab(region: Region): (bigint[] | null)[] {
  return (['count', 'start', 'step'] as const).map((key) =>
    region.length > 0 ? region.map((range) => BigInt(range[key])) : null,
  )
}
