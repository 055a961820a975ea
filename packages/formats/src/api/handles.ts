/** The public faces of the tree's nodes. */
import {
  type Attributes,
  type DataType,
  type Dims,
  type DType,
  type DTypeOf,
  type Layout,
  type NDArray,
  NdfileError,
  type OnLoss,
  parseType,
  type Slice,
  type TypeSpec,
} from '@ndfile/core'
import { at, locate, placeOf } from '../base/locate'
import { blocksOf } from '../ops/blocks'
import { cast, lossListener } from '../ops/cast'
import { sourceOfCast } from '../ops/char-codes'
import { decodeBlock, readArray, warnOfLongDoubles } from '../ops/read'
import { sliced } from '../ops/slice'
import { plainAttributes } from '../tree/attributes'
import { type GroupNode, joinPath, type UnsupportedNode, type VariableNode } from '../tree/nodes'
import type { Placed } from '../tree/paths'
import { Unsupported } from '../tree/values'
import type { OpenedInput } from './input'

export interface ReadArrayOptions<As extends TypeSpec = TypeSpec> {
  /** Only the bytes of the slice are read. */
  slice?: Slice
  as?: As
  /** Allows values to change beyond the rounding of floats by `as`. */
  lossy?: boolean
}

export interface BlockOptions<As extends TypeSpec = TypeSpec> extends ReadArrayOptions<As> {
  /** The most that a block should hold. Default 4 MiB; never less than one element or one stored chunk. */
  maxBytes?: number
}

/** A box of an array, with the index of its first element. */
export type Block<D extends DType = DType> = NDArray<D> & { readonly start: number[] }

/** An array in a file. Nothing of its data has been read yet. */
export interface Variable {
  readonly kind: 'array'
  readonly name: string
  readonly dtype: DType
  readonly type: DataType
  readonly shape: number[]
  /** The names of the axes, where any is known; `null` for one without. */
  readonly dims?: Dims
  readonly layout: Layout
  readonly attrs: Attributes
  /** Absent where the data is stored as it is. */
  readonly compression?: string
  read<const As extends TypeSpec = DType>(options?: ReadArrayOptions<As>): Promise<NDArray<DTypeOf<As>>>
  /** The whole array, or a slice of it, as boxes of the same rank in storage order. */
  blocks<const As extends TypeSpec = DType>(options?: BlockOptions<As>): AsyncGenerator<Block<DTypeOf<As>>>
}

export interface Group {
  readonly kind: 'group' | 'list' | 'sparse'
  readonly name: string
  /** Of a list or a sparse matrix. */
  readonly shape?: number[]
  readonly attrs: Attributes
  children(): Promise<(Variable | Group | Unsupported)[]>
}

export function handleOf({ path, node }: Placed, input: OpenedInput): Variable | Group | Unsupported {
  if (node.kind === 'array') return variableHandle(node, path, input)
  return node.kind === 'unsupported' ? placeholder(node, path) : groupHandle(node, path, input)
}

export function placeholder(node: UnsupportedNode, path: string): Unsupported {
  return new Unsupported(path, { ...node, attrs: plainAttributes(node.attrs) })
}

export function groupHandle(group: GroupNode, name: string, input: OpenedInput): Group {
  return {
    kind: group.kind,
    name,
    ...(group.shape && { shape: [...group.shape] }),
    attrs: plainAttributes(group.attrs),
    async children() {
      const children = []
      for (const entry of await group.entries()) {
        children.push(handleOf({ path: joinPath(name, entry.name), node: await entry.open() }, input))
      }
      return children
    },
  }
}

export function variableHandle(node: VariableNode, name: string, { label, scope }: OpenedInput): Variable {
  const place = placeOf(label, name)
  const warn = (message: string): void => scope.warn(`${name}: ${message}`)

  function prepare({ slice, as, lossy }: ReadArrayOptions, inBlocks: boolean): [VariableNode, OnLoss] {
    const onLoss = lossListener(lossy, warn)
    const whole = sourceOfCast(node, as)
    const chosen = slice === undefined ? whole : sliced(whole, slice, inBlocks ? scope : undefined)
    const variable = as === undefined ? chosen : cast(chosen, parseType(as), { onLoss })
    warnOfLongDoubles(variable.type, warn)
    return [variable, onLoss]
  }

  function read<const As extends TypeSpec>(options?: ReadArrayOptions<As>): Promise<NDArray<DTypeOf<As>>>
  function read(options: ReadArrayOptions = {}): Promise<NDArray> {
    return at(place, () => readArray(...prepare(options, false)))
  }

  function blocks<const As extends TypeSpec>(options?: BlockOptions<As>): AsyncGenerator<Block<DTypeOf<As>>>
  async function* blocks(options: BlockOptions = {}): AsyncGenerator<Block> {
    try {
      if (!((options.maxBytes ?? 1) > 0))
        throw new NdfileError('usage', `maxBytes must be positive, found ${options.maxBytes}.`)
      const [variable, onLoss] = prepare(options, true)
      for await (const block of blocksOf(variable, options.maxBytes)) {
        scope.checkAborted()
        yield Object.assign(decodeBlock(variable, block, onLoss), {
          start: block.region.map(({ start }) => start),
        })
      }
    } catch (error) {
      throw locate(error, place)
    }
  }

  const { type, shape, dims, layout, compression } = node
  const facts = {
    name,
    dtype: type.dtype,
    type,
    shape: [...shape],
    layout,
    attrs: plainAttributes(node.attrs),
  }
  return { kind: 'array', ...facts, ...(dims && { dims }), ...(compression && { compression }), read, blocks }
}
