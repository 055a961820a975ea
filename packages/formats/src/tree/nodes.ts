/** What every reader gives and every writer takes: a tree whose data is read on request. */

import type { Attributes, Axis, DataType, Dims, Field, Layout, NDArray, Shape, Stored } from '@ndfile/core'
import { checkLimit, sizeOf } from '@ndfile/core'
import type { Origin } from './origin'
import type { Place } from './placed'
import type { Region } from './region'
import type { Value } from './values'

interface NodeBase {
  /** A number may be held as a 0-d array here, so that its type survives a conversion. */
  readonly attrs: Attributes
  /** Whether its first axis is the rows of a table. A slice then chooses among the items of a list. */
  readonly isColumn?: boolean
  readonly origin?: Origin
}

/** A plain object, so that an operation can wrap one: `{ ...variable, read }`. */
export interface VariableNode extends NodeBase {
  readonly kind: 'array'
  readonly type: DataType
  readonly shape: Shape
  readonly layout: Layout
  /** An operation that changes the axes has to change these with them. */
  readonly dims?: Dims
  /** Of NetCDF's strings: the axis that their characters lay along. */
  readonly textAxis?: Axis
  /** The one number that its file gives an element until it is written. It holds while the dtypes agree. */
  readonly fill?: NDArray
  /** How the data is compressed, in a word or two. */
  readonly compression?: string
  /** The box that is decoded as a whole; reads that follow this grid decode nothing twice. */
  readonly chunks?: Shape
  /**
   * `memory`: any order is cheap, and `read` may lend its own bytes. `sequential`: going back is dear.
   * `parallel`: several reads at once keep more cores busy.
   */
  readonly access?: 'memory' | 'sequential' | 'parallel'
  /** Bytes that reading one element takes on the way, where that is more than its size. */
  readonly itemCost?: number
  /** Of strings that a reader made of a char array: its codes, in its own shape. Operations leave it as it was. */
  readonly codes?: VariableNode
  readonly read: Read
}

/** Gives the stored elements of a region, side by side in the variable's layout. */
export interface Read {
  (region: Region): Promise<Stored>
  /** A shortcut to one field of records. It is kept on the function, so an operation that wraps `read` drops it. */
  readonly field?: (field: Field, region: Region) => Promise<Stored>
  /** Present, and dropped in the same way, where the bytes can go straight to the caller's buffer. */
  readonly into?: ReadInto
  /** Likewise, where the bytes lie in a file as they are given. */
  readonly place?: Place
  /** In its stead, of several arrays that were joined. */
  readonly parts?: Parts
  /** Whether its errors name their place already. */
  readonly isLocated?: boolean
}

/** Variables that lie end to end along the first axis, as their files have them. */
export interface Parts {
  readonly lengths: Shape
  /** For messages. */
  readonly names: readonly string[]
  open(index: number): Promise<VariableNode>
}

/** Fills `target`. `use` gets all of it in order, in runs of whole elements, while later runs are on their way. */
export type ReadInto = (target: Uint8Array, region: Region, use?: (run: Uint8Array) => void) => Promise<void>

/**
 * A `list` has a shape, and entries named `0`, `1`, … in column-major order.
 * A `sparse` matrix has a shape, and the entries `data`, `indices`, `indptr` and `shape` (CSC).
 */
export interface GroupNode extends NodeBase {
  readonly kind: 'group' | 'list' | 'sparse'
  readonly shape?: Shape
  /** Of a root: how its file is laid out, in a few words. */
  readonly note?: string
  /** Of a struct array: a list whose items are all groups with these entries. */
  readonly fields?: readonly string[]
  /** Of an old-style MATLAB object, which a .mat file can hold as such. */
  readonly className?: string
  /** Of a group whose arrays are SciPy's parts of a sparse matrix: that matrix. */
  readonly asSparse?: GroupNode
  /** Those whose names are not `wanted` may be left out, where listing them has a cost. */
  entries(wanted?: Wanted): Promise<readonly Entry[]>
  readonly loadItems?: LoadItems
}

export interface Wanted {
  has(name: string): boolean
  /** Where the group has an entry of this name, no other is wanted. */
  readonly only?: string
}

export type Reshape = (shape: Shape) => Shape

/** A shortcut for `load`: the values of a list as it is stored, with `undefined` for those to be opened one by one. */
export type LoadItems = (reshape: Reshape) => Promise<(Value | undefined)[]>

export interface UnsupportedNode extends NodeBase {
  readonly kind: 'unsupported'
  /** What the file calls it. */
  readonly className: string
  /** Why it cannot be read, and what to do instead. */
  readonly reason: string
  readonly shape?: Shape
  /** Whether it is known to hold no data, so that a conversion goes on without it unasked. */
  readonly isLitter?: boolean
}

export type TreeNode = VariableNode | GroupNode | UnsupportedNode

/** A child that is known by name, and whose header is read when it is opened. */
export interface Entry {
  readonly name: string
  open(): Promise<TreeNode>
}

/** For groups of thousands: it takes a third of the memory of an entry with a function of its own. */
export class LightEntry<Key> implements Entry {
  readonly name: string
  readonly #key: Key
  readonly #openBy: (key: Key) => Promise<TreeNode>

  constructor(name: string, key: Key, openBy: (key: Key) => Promise<TreeNode>) {
    this.name = name
    this.#key = key
    this.#openBy = openBy
  }

  get open(): Entry['open'] {
    return () => this.#openBy(this.#key)
  }
}

export function isGroup(node: TreeNode): node is GroupNode {
  return node.kind !== 'array' && node.kind !== 'unsupported'
}

/** `{ ...node, ...changes }`, for what is done to each of many nodes: in Node 20, a spread that adds keys is four times slower. */
export function changed<Node extends object>(node: Node, changes: Partial<Node>): Node {
  return Object.assign({}, node, changes)
}

export function entryOf(name: string, node: TreeNode): Entry {
  return { name, open: async () => node }
}

export function groupOf(entries: readonly Entry[], attrs: Attributes = {}): GroupNode {
  return { kind: 'group', attrs, entries: async () => entries }
}

/** A list whose items are opened by their column-major index. */
export function listNode(shape: Shape, open: (index: number) => Promise<TreeNode>): GroupNode {
  const entries = async (): Promise<Entry[]> => {
    checkLimit('variables', sizeOf(shape))
    return Array.from({ length: sizeOf(shape) }, (_, index) => new LightEntry(String(index), index, open))
  }
  return { kind: 'list', shape, attrs: {}, entries }
}

export function unsupportedNode(className: string, reason: string, shape?: Shape): UnsupportedNode {
  return { kind: 'unsupported', className, reason, shape, attrs: {} }
}

/** The name of an array that its file leaves unnamed. */
export function defaultName(index: number): string {
  return `arr_${index}`
}

export function joinPath(parent: string, name: string): string {
  return parent === '' ? name : `${parent}/${name}`
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0))
}

/** For paths that start with a slash, as HDF5's do. */
export function childPath(parent: string, name: string): string {
  return parent === '/' ? `/${name}` : `${parent}/${name}`
}
