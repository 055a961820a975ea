/** Where a node lies in its HDF5 file, for `info` and for a copy. */
import { type Attributes, indicesOf, type Shape, sameShape, sizeOf } from '@ndfile/core'
import { withPages } from '../../io/pages'
import type { TreeNode } from '../../tree/nodes'
import type { Link, Origin, StorageFacts } from '../../tree/origin'
import type { Dataset } from './dataset'
import { chunkFinder } from './disk/chunk-index'
import { parseDatatype } from './disk/datatype'
import { parseLayout } from './disk/layout'
import { MESSAGES } from './disk/object-header'
import type { H5File, H5Object, LooseLink } from './file'
import type { Hints } from './hints'
import type { Metadata } from './wasm/module'

/** What a reader has learnt of an object. */
export interface Reading {
  readonly object: H5Object
  readonly attrs?: Attributes
  readonly hints?: Hints
  readonly data?: Data
  /** Of a group, once it has been listed. */
  readonly members?: Members
}

/** A dataset, with the node that shows it. */
export interface Data {
  readonly dataset: Dataset
  readonly meta: Metadata
  readonly node: TreeNode
}

export interface Members {
  /** Absent until all have been listed. */
  count?: number
  /** Committed types, which are no entries. */
  readonly types: (Reading & { readonly name: string })[]
}

/** A file's index of chunks is walked only up to this many, since a remote one takes a request for every few dozen. */
const MOST_CHUNKS = { local: 2 ** 20, remote: 2 ** 8 }

export class H5Origin implements Origin {
  readonly id = Symbol()
  /** Absent where a link leads to nothing that can be read. */
  readonly reading: Reading | undefined
  readonly #file: H5File
  readonly #path: string
  readonly #loose: LooseLink | undefined

  /** Of the name at `path`. */
  constructor(file: H5File, path: string, reading?: Reading, loose?: LooseLink) {
    this.#file = file
    this.#path = path
    this.reading = reading
    this.#loose = loose
  }

  /** Where the name is a soft or an external link. */
  async link(): Promise<Link | undefined> {
    const loose = this.#loose
    if (loose?.kind === 'external') return { kind: 'external', target: loose.path, file: loose.fileName }
    if (this.#path === '/' || this.#file.isHardLink(this.#path)) return undefined
    const target = await this.#file.connection.use(({ call }) =>
      call((module, id) => module.get_symbolic_link(id, this.#path)),
    )
    return target ? { kind: 'soft', target } : undefined
  }

  async facts(): Promise<StorageFacts> {
    const link = (await this.link()) ?? (await this.#hardLink())
    if (!this.reading?.data) return { link }
    const { dataset } = this.reading.data
    const { maxShape } = dataset
    const grows = !sameShape(maxShape, dataset.shape)
    const storedSize = await withPages(() => storedSizeOf(dataset))
    return { chunks: dataset.chunks, maxShape: grows ? maxShape : undefined, storedSize, link }
  }

  async #hardLink(): Promise<Link | undefined> {
    const object = this.reading?.object
    if (!object) return undefined
    const { file, address, header } = object
    if (header.linkCount() <= 1) return undefined
    const target = await file.connection.use((handle) => file.pathOf(handle, address))
    return target === undefined || target === this.#path ? undefined : { kind: 'hard', target }
  }
}

export function originOf({ origin }: Pick<TreeNode, 'origin'>): H5Origin | undefined {
  return origin instanceof H5Origin ? origin : undefined
}

export function gridOf(shape: Shape, chunks: Shape): Shape {
  return shape.map((length, axis) => Math.ceil(length / chunks[axis]))
}

/** Absent for an index that we cannot read. */
export function finderOf(
  { object, shape, maxShape, chunks }: Dataset,
  itemSize: number,
): ReturnType<typeof chunkFinder> {
  const { file, header } = object
  const layout = parseLayout(file.disk, header)
  if (!chunks || layout?.kind !== 'chunked') return undefined
  return layout.isEmpty
    ? () => undefined
    : chunkFinder(file.disk, header, { shape, maxShape, chunks, itemSize })
}

function storedSizeOf(dataset: Dataset): number | undefined {
  const { object, shape, chunks } = dataset
  const { disk, isPaged } = object.file
  const layout = parseLayout(disk, object.header)
  if (layout?.kind === 'compact') return layout.bytes.length
  if (layout?.kind === 'contiguous') return layout.address === undefined ? 0 : layout.size
  const type = object.header.find(MESSAGES.datatype)
  const find = type && finderOf(dataset, parseDatatype(type).size)
  const grid = chunks && gridOf(shape, chunks)
  if (!find || !grid || sizeOf(grid) > MOST_CHUNKS[isPaged ? 'remote' : 'local']) return undefined
  let size = 0
  for (const cell of indicesOf(grid, 'C')) size += find(cell)?.size ?? 0
  return size
}
