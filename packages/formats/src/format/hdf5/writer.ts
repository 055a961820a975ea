/** Creates groups, datasets and attributes, for plain HDF5 and for the formats built on it. */

import { concatBytes, encodeUtf8, type Shape, type Stored, sizeOf, viewOf } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteStore } from '../../base/store'
import { blockShape, blocksOf } from '../../ops/blocks'
import { onGrid } from '../../ops/chunks'
import type { VariableNode } from '../../tree/nodes'
import { type Region, regionSize, wholeRegion } from '../../tree/region'
import { cutText, isCutShort, keepInnerNuls } from './cut-text'
import { addressOf } from './file'
import { Connection, type Handle, type Mode } from './wasm/connection'
import { hyperslab, type SpaceDescription, type TypeDescription } from './wasm/module'
import type { PluginName } from './wasm/plugins'
import { fillDataset, type Unfilled } from './write-chunks'

export interface Storage {
  /** Of gzip. */
  readonly level?: number
  readonly chunks?: Shape
  /** Whether the first axis can grow. */
  readonly extendable?: boolean
  /** For each axis, whether it is one of NetCDF's unlimited dimensions. */
  readonly unlimited?: readonly boolean[]
}

/** The size of h5py's chunk cache; a larger chunk is inflated afresh for every read of it. */
const CHUNK_BYTES = 2 ** 20
const GZIP = 1
export const UNLIMITED = 2n ** 64n - 1n

/** h5wasm always writes on creating a dataset. Given no data it fails at that, and leaves the dataset unwritten. */
export const UNWRITTEN_REPORT = /H5Dwrite/

const bigints = (values: readonly number[]): bigint[] => values.map(BigInt)

export class H5Writer {
  readonly #connection: Connection
  readonly #scope: Scope
  readonly #store: ByteStore
  readonly #base: number
  /** The addresses of datasets whose type has to be changed once the file is closed. */
  readonly #textWithNuls = new Set<number>()
  /** Absent for a file that we did not create, whose structures may be of other versions. */
  readonly #unfilled: Unfilled[] | undefined

  /** `skip` leaves room for a user block. */
  constructor(store: ByteStore, mode: Exclude<Mode, 'read'>, scope: Scope, skip = 0) {
    this.#connection = new Connection({ source: store, store, skip }, mode)
    this.#scope = scope
    this.#store = store
    this.#base = skip
    this.#unfilled = mode === 'create' ? [] : undefined
  }

  /** Runs `work` and then finishes the file. A failure of the work is the one that is reported. */
  async finishAfter(work: () => Promise<void>): Promise<void> {
    try {
      await this.#connection.use(() => {})
      await work()
    } catch (error) {
      await this.#connection.close().catch(() => {})
      throw error
    }
    await this.#connection.close()
    for (const dataset of this.#unfilled ?? [])
      await fillDataset(this.#store, this.#base, dataset, this.#scope)
    keepInnerNuls(this.#store, this.#base, [...this.#textWithNuls])
  }

  use<T>(work: (handle: Handle) => T): Promise<T> {
    return this.#connection.use(work)
  }

  addressOf(path: string): Promise<number> {
    return this.#connection.use((handle) => addressOf(handle, path))
  }

  async group(path: string): Promise<void> {
    await this.#connection.use(({ call }) => call((module, id) => module.create_group(id, path, true)))
  }

  async attribute(
    path: string,
    name: string,
    variable: VariableNode,
    description: TypeDescription,
  ): Promise<void> {
    const stored = await variable.read(wholeRegion(variable.shape))
    if (isCutShort(stored, variable.type)) throw cutText(`${path}: ${name}`)
    await this.#connection.use((handle) =>
      lend(handle, stored, (pointer) =>
        handle.call((module, id) =>
          module.create_attribute(id, path, name, pointer, {
            ...description,
            shape: bigints(variable.shape),
          }),
        ),
      ),
    )
  }

  async dataset(
    path: string,
    source: VariableNode,
    description: TypeDescription,
    wanted: Storage = {},
  ): Promise<void> {
    // Variable-length text lies in a heap outside the chunks, which no filter reaches.
    const storage = description.vlen ? { ...wanted, level: undefined } : wanted
    const grows = source.shape.map(
      (_, axis) => storage.unlimited?.[axis] || (storage.extendable && axis === 0),
    )
    const chunks =
      chunksFor(source, storage) ??
      (grows.includes(true) ? blockShape({ ...source, chunks: undefined }, CHUNK_BYTES) : undefined)
    const space: SpaceDescription = {
      shape: bigints(source.shape),
      maxshape: grows.includes(true)
        ? source.shape.map((length, axis) => (grows[axis] ? UNLIMITED : BigInt(length)))
        : undefined,
      chunks: chunks && bigints(chunks),
      ...(chunks && storage.level !== undefined && { compression: GZIP, compression_opts: [storage.level] }),
      track_order: true,
    }
    await this.#connection.use(({ call }) =>
      call(
        (module, id) => module.create_dataset(id, path, 0n, { ...description, ...space }),
        UNWRITTEN_REPORT,
      ),
    )

    const address = await this.addressOf(path)
    const variable = watchingText(source, () => {
      if (source.type.dtype !== 'string' || description.vlen) throw cutText(path)
      this.#textWithNuls.add(address)
    })
    const { level } = storage
    if (!this.#unfilled || !chunks || level === undefined || sizeOf(source.shape) === 0)
      return this.#fill(path, onGrid(variable, chunks, this.#scope))
    this.#unfilled.push({ address, variable, chunks, codecs: [{ name: 'zlib', wrapper: 'zlib', level }] })
  }

  /** Adds rows to a dataset of `shape`. */
  async grow(path: string, shape: Shape, rows: VariableNode, plugins: readonly PluginName[]): Promise<void> {
    const grown = bigints(shape.with(0, shape[0] + rows.shape[0]))
    await this.#connection.use(
      ({ call }) => call((module, id) => module.resize_dataset(id, path, grown)),
      plugins,
    )
    const refuse = (): never => {
      throw cutText(path)
    }
    await this.#fill(path, watchingText(rows, refuse), shape[0])
  }

  async #fill(path: string, variable: VariableNode, firstRow = 0): Promise<void> {
    for await (const { region, stored } of blocksOf(variable)) {
      const shifted = region.map((range, axis) =>
        axis === 0 ? { ...range, start: range.start + firstRow } : range,
      )
      if (regionSize(region) > 0)
        await this.#connection.use((handle) => writeSlab(handle, path, shifted, stored))
    }
  }
}

function watchingText(variable: VariableNode, onCutText: () => void): VariableNode {
  async function read(region: Region): Promise<Stored> {
    const stored = await variable.read(region)
    if (isCutShort(stored, variable.type)) onCutText()
    return stored
  }
  return { ...variable, read }
}

function chunksFor(variable: VariableNode, { level, chunks, extendable }: Storage): number[] | undefined {
  const { shape } = variable
  if (shape.length === 0 || (sizeOf(shape) === 0 && !extendable)) return undefined
  if (chunks?.length === shape.length)
    return chunks.map((length, axis) => (extendable && axis === 0 ? length : Math.min(length, shape[axis])))
  if (level === undefined && !extendable && !chunks) return undefined
  const room = extendable ? [Number.MAX_SAFE_INTEGER, ...shape.slice(1)] : shape
  return blockShape(
    { ...variable, shape: room, chunks: undefined, itemCost: undefined },
    extendable ? CHUNK_BYTES / 16 : CHUNK_BYTES,
  )
}

function writeSlab(handle: Handle, path: string, region: Region, stored: Stored): void {
  const [counts, starts, steps] = hyperslab(region)
  lend(handle, stored, (pointer) =>
    handle.call((module, id) => module.set_dataset_data(id, path, counts, starts, steps, pointer)),
  )
}

/** Copies elements into the library's memory. Strings go as pointers to text that ends in NUL. */
function lend({ library }: Handle, stored: Stored, use: (pointer: bigint) => void): void {
  const texts = Array.isArray(stored) ? stored.map((text) => encodeUtf8(`${text}\0`)) : []
  const bytes = Array.isArray(stored)
    ? concatBytes([new Uint8Array(4 * texts.length), concatBytes(texts)])
    : stored
  library.withMemory(bytes.length, (pointer) => {
    const memory = library.heap(pointer, bytes.length)
    memory.set(bytes)
    let next = pointer + 4 * texts.length
    const pointers = viewOf(memory)
    texts.forEach((text, i) => {
      pointers.setUint32(4 * i, next, true)
      next += text.length
    })
    use(BigInt(pointer))
  })
}
