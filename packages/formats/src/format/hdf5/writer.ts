/** Creates groups, datasets and attributes, for plain HDF5 and for the formats built on it. */

import { type Shape, type Stored, sizeOf, storedBytes } from '@ndfile/core'
import { breathe, type Scope } from '../../base/scope'
import type { ByteStore } from '../../base/store'
import { blocksOf, costOf } from '../../ops/blocks'
import { onGrid } from '../../ops/chunks'
import { watching } from '../../ops/watching'
import type { VariableNode } from '../../tree/nodes'
import { regionSize, wholeRegion } from '../../tree/region'
import type { AttributeParts, NewParts } from './disk/attribute-message'
import { dataspaceMessage } from './disk/dataspace'
import { MESSAGES } from './disk/object-header'
import type { Messages } from './disk/rewrite-header'
import { fillMessage } from './disk/storage'
import { datatypeMessage, type TypeStyle } from './disk/write-datatype'
import { addressOf } from './file'
import { type Completion, Completions, nativeType, standIn } from './stand-ins'
import { type Space, type Storage, spaceFor } from './storage-plan'
import { CharacterSet, cutText, isCutShort } from './text'
import { Connection, type Handle, type Mode } from './wasm/connection'
import type { SpaceDescription, TypeDescription } from './wasm/module'
import type { PluginName } from './wasm/plugins'
import { FILTER_IDS, LONGEST_PIPELINE, writeChunks } from './write-chunks'
import { lend, writeSlab } from './write-slab'

export const UNLIMITED = 2n ** 64n - 1n

/** h5wasm always writes on creating a dataset. Given no data it fails at that, and leaves the dataset unwritten. */
export const UNWRITTEN_REPORT = /H5Dwrite/

/** Up to this, the elements go in with the call that creates their dataset, which saves finding it again. */
const SMALL_BYTES = 2 ** 16

const bigints = (values: Shape): bigint[] =>
  values.map((value) => (Number.isFinite(value) ? BigInt(value) : UNLIMITED))

export class H5Writer {
  readonly #connection: Connection
  readonly #scope: Scope
  readonly #store: ByteStore
  readonly #base: number
  /** We add no chunks of our own to a file that we did not create, whose structures may be of other versions. */
  readonly #isNew: boolean
  readonly #completions = new Completions()

  /** `skip` leaves room for a user block. */
  constructor(store: ByteStore, mode: Exclude<Mode, 'read'>, scope: Scope, skip = 0) {
    this.#connection = new Connection({ source: store, store, skip }, mode)
    this.#scope = scope
    this.#store = store
    this.#base = skip
    this.#isNew = mode === 'create'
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
    await this.#completions.run(this.#store, this.#base, { isLast: true })
  }

  /** Comes between objects. Now and then it finishes those so far, so that their number takes no memory. */
  async catchUp(): Promise<void> {
    await breathe()
    this.#scope.checkAborted()
    if (!this.#isNew || !this.#connection.isWorn) return
    this.#connection.release()
    await this.#completions.run(this.#store, this.#base, { isLast: false })
  }

  /** Leaves an object unfinished until all others have their addresses. */
  async holdBack(path: string): Promise<void> {
    this.#completions.of(await this.addressOf(path)).isHeldBack = true
  }

  use<T>(work: (handle: Handle) => T): Promise<T> {
    return this.#connection.use(work)
  }

  addressOf(path: string): Promise<number> {
    return this.#connection.use((handle) => addressOf(handle, path))
  }

  async group(path: string): Promise<void> {
    await this.catchUp()
    await this.#connection.use(({ call }) => call((module, id) => module.create_group(id, path, true)))
  }

  async attribute(
    path: string,
    name: string,
    { type, shape, read }: VariableNode,
    description = nativeType(type),
  ): Promise<void> {
    const stored = await read(wholeRegion(shape))
    if (description) {
      if (isCutShort(stored, type)) throw cutText(`${path}: ${name}`)
      return this.#createAttribute(path, name, stored, description, shape)
    }
    const text = new CharacterSet()
    text.note(stored, type)
    const space = dataspaceMessage(shape)
    const parts = { type: datatypeMessage(type, { isUtf8: text.isUtf8 }), space, data: storedBytes(stored) }
    await this.rawAttribute(path, name, parts, ({ disk }) => ({
      ...parts,
      space: dataspaceMessage(shape, disk.lengthSize),
    }))
  }

  /** An attribute as the file is to hold it. `complete` may still change its parts, but not lengthen them. */
  async rawAttribute(
    path: string,
    name: string,
    parts: AttributeParts,
    complete: Completion<AttributeParts> = () => parts,
  ): Promise<void> {
    const size = Math.max(parts.data.length, 1)
    await this.#createAttribute(
      path,
      name,
      new Uint8Array(size),
      standIn(size, [parts.type, parts.space]),
      [],
    )
    await this.completeAttribute(path, name, complete)
  }

  async completeAttribute(path: string, name: string, complete: Completion<NewParts>): Promise<void> {
    this.#completions.of(await this.addressOf(path)).attributes.set(name, complete)
  }

  #createAttribute(
    path: string,
    name: string,
    stored: Stored,
    type: TypeDescription,
    shape: Shape,
  ): Promise<void> {
    const description = { shape: bigints(shape), ...type }
    return this.#connection.use((handle) =>
      lend(handle, stored, (pointer) =>
        handle.call((module, id) => module.create_attribute(id, path, name, pointer, description)),
      ),
    )
  }

  async dataset(
    path: string,
    source: VariableNode,
    wanted: Storage = {},
    { native = nativeType(source.type), ...style }: TypeStyle & { native?: TypeDescription } = {},
  ): Promise<void> {
    const { type, shape } = source
    // Variable-length text lies in a heap outside the chunks, which no filter reaches.
    const storage = native?.vlen ? { ...wanted, level: undefined, hasChecksums: false } : wanted
    const space = spaceFor(source, storage)
    const { chunks } = space
    const isFiltered = storage.level !== undefined || storage.hasChecksums
    const ourChunks = this.#isNew && isFiltered && sizeOf(shape) > 0 ? chunks : undefined
    const text = new CharacterSet()
    const variable = watching(source, (stored) => {
      if (native?.vlen && isCutShort(stored, type)) throw cutText(path)
      text.note(stored, type)
    })

    const fill = this.#isNew && storage.fill ? fillMessage(storage.fill, chunks !== undefined) : undefined

    const isSmall = !chunks && sizeOf(shape) > 0 && costOf(variable) <= SMALL_BYTES
    await this.catchUp()
    const elements = isSmall ? await variable.read(wholeRegion(shape)) : undefined

    if (native && !ourChunks && !fill) {
      await this.#createDataset(path, native, space, storage.level, elements)
    } else {
      const room = [datatypeMessage(type, style), ourChunks && LONGEST_PIPELINE, fill].filter(
        (message) => message !== undefined,
      )
      await this.#createDataset(
        path,
        standIn(type.itemSize, room),
        space,
        ourChunks ? undefined : storage.level,
        elements,
      )
      await this.#complete(path, async (tail) => {
        const data = ourChunks ? await writeChunks(tail, variable, ourChunks, storage, this.#scope) : []
        return new Map([
          ...data,
          ...(fill ? [[MESSAGES.fillValue, fill] as const] : []),
          [MESSAGES.datatype, datatypeMessage(type, { ...style, isUtf8: text.isUtf8 })],
        ])
      })
    }
    if (!ourChunks && !isSmall) await this.#fill(path, onGrid(variable, chunks, this.#scope))
  }

  /** A dataset whose messages and data all come from `complete`. `room` is for those that the library's would not hold. */
  async rawDataset(
    path: string,
    itemSize: number,
    space: Space,
    room: readonly Uint8Array[],
    complete: Completion<Messages>,
  ): Promise<void> {
    await this.catchUp()
    await this.#createDataset(path, standIn(itemSize, room), space)
    await this.#complete(path, complete)
  }

  async #complete(path: string, complete: Completion<Messages>): Promise<void> {
    this.#completions.of(await this.addressOf(path)).messages = complete
  }

  async #createDataset(
    path: string,
    type: TypeDescription,
    space: Space,
    level?: number,
    elements?: Stored,
  ): Promise<void> {
    const { shape, maxShape, chunks } = space
    const description: TypeDescription & SpaceDescription = {
      shape: bigints(shape),
      maxshape: maxShape && bigints(maxShape),
      chunks: chunks && bigints(chunks),
      ...(chunks && level !== undefined && { compression: FILTER_IDS.gzip, compression_opts: [level] }),
      track_order: true,
      ...type,
    }
    await this.#connection.use((handle) => {
      const create = (pointer: bigint, tolerated?: RegExp): void =>
        void handle.call((module, id) => module.create_dataset(id, path, pointer, description), tolerated)
      if (elements) lend(handle, elements, create)
      else create(0n, UNWRITTEN_REPORT)
    })
  }

  /** Adds rows to a dataset of `shape`. */
  async grow(path: string, { shape, rows, plugins, keepsNuls }: Growth): Promise<void> {
    const grown = bigints(shape.with(0, shape[0] + rows.shape[0]))
    await this.#connection.use(
      ({ call }) => call((module, id) => module.resize_dataset(id, path, grown)),
      plugins,
    )
    const checked = watching(rows, (stored) => {
      if (!keepsNuls && isCutShort(stored, rows.type)) throw cutText(path)
    })
    await this.#fill(path, checked, shape[0])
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

export interface Growth {
  readonly shape: Shape
  readonly rows: VariableNode
  readonly plugins: readonly PluginName[]
  /** Whether NUL only pads the dataset's text, and does not end it. */
  readonly keepsNuls: boolean
}
