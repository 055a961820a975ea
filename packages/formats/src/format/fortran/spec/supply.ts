/** The arrays that are given for one variable of a spec, and their bytes in the order of the file. */
import {
  formatShape,
  NdfileError,
  packedStrides,
  type Shape,
  sameShape,
  sameType,
  sizeOf,
  squeezed,
} from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import { type ByteSource, joinSources } from '../../../base/source'
import { cast, lossListener } from '../../../ops/cast'
import type { EncodeOptions } from '../../../ops/options'
import { paddedWith, SPACE } from '../../../ops/padding'
import { inLayout } from '../../../ops/reorder'
import { withUnitAxes } from '../../../ops/reshape'
import { stridedVariable } from '../../../storage/strided'
import { listNames } from '../../../tree/names'
import type { VariableNode } from '../../../tree/nodes'
import { type Arrangement, arrangementOf, blocksOf, itemsOf, turnsOf } from './arrange'
import { type Block, blockOf, strandsOf } from './block'
import { countOf, rangeOf } from './box'
import { ifKnown } from './evaluate'
import type { Slot } from './slot'
import { forEachElement, shapeOf, type Walk, walksOf } from './trace'
import { membersTransposed, type Types, withMembersReversed } from './types'
import type { Elements, Variables } from './variables'
import { bytesOf, picked, storedForm } from './views'

const fits = (shape: Shape, { shape: found }: VariableNode): boolean =>
  sameShape(squeezed(shape), squeezed(found)) || (sizeOf(shape) === 0 && sizeOf(found) === 0)

interface Converted {
  readonly types: Types
  readonly arrays: readonly VariableNode[]
  readonly bytes: ByteSource
}

export class Supply {
  /** One array, or the items of a list. */
  readonly arrays: readonly VariableNode[]
  readonly size: number
  /** The range of each subscript, where the arrays stand for just the elements that the spec names. */
  span: string | undefined
  readonly #name: string
  readonly #options: EncodeOptions
  readonly #scope: Scope
  #converted: Converted | undefined

  constructor(name: string, given: readonly [string, VariableNode][], options: EncodeOptions, scope: Scope) {
    const named = (wanted: string): VariableNode[] =>
      given
        .filter(([path]) => path.replace(/\/\d+$/, '').toLowerCase() === wanted.toLowerCase())
        .map(([, array]) => array)
    // A variable that the spec mentions again is `n_2` when read, and may be given just once.
    const arrays = [named(name), named(name.replace(/_\d+$/, ''))].find(({ length }) => length > 0)
    if (!arrays)
      throw new NdfileError(
        'not-found',
        `there is no array "${name}" among: ${listNames(given.map(([path]) => path))}.`,
      )
    this.arrays = arrays
    this.size = arrays.reduce((sum, { shape }) => sum + sizeOf(shape), 0)
    this.#name = name
    this.#options = options
    this.#scope = scope
  }

  /** Column-major, and in the type of the file. */
  #inType(types: Types): Converted {
    if (this.#converted && !sameType(this.#converted.types.stored, types.stored))
      throw new NdfileError('usage', `the type of "${this.#name}" changes from record to record.`)
    if (this.#converted) return this.#converted
    // The spec names the type, so a float may round to it, as with --as.
    const policy = {
      onLoss: lossListener(this.#options.lossy, (message) => this.#scope.warn(`${this.#name}: ${message}`)),
    }
    const convert = (array: VariableNode): VariableNode => {
      const presented = cast(inLayout(array, 'F', this.#scope), withMembersReversed(types.presented), policy)
      return paddedWith(cast(membersTransposed(presented), types.stored, policy), SPACE)
    }
    const arrays = this.arrays.map(convert)
    this.#converted = { types, arrays, bytes: joinSources(arrays.map(bytesOf)) }
    return this.#converted
  }

  #elements(types: Types, first: number, shape: Shape): VariableNode {
    const needed = first + sizeOf(shape)
    if (needed > this.size)
      throw new NdfileError(
        'usage',
        `it needs ${needed} elements of "${this.#name}" in all, and that array has ${this.size}.`,
      )
    return stridedVariable(this.#inType(types).bytes, first * types.stored.itemSize, {
      type: types.stored,
      shape,
      layout: 'F',
    })
  }

  /** Takes the array to start at `lower`, and gives the elements of the walks, if it has them all. */
  #subscripted(walks: readonly Walk[], lower: readonly number[], shape: Shape): ByteSource | undefined {
    const strides = packedStrides(shape, 'F', 1)
    const indices = new Float64Array(countOf(walks))
    let next = 0
    for (const walk of walks) {
      forEachElement(walk, (subscripts) => {
        for (const [axis, subscript] of subscripts.entries()) {
          const index = subscript - lower[axis]
          indices[next] += index >= 0 && index < shape[axis] ? index * strides[axis] : Number.NaN
        }
        next++
      })
    }
    if (indices.some(Number.isNaN)) return undefined
    return bytesOf(picked(this.#elements(walks[0].types, 0, [this.size]), 0, indices))
  }

  /** The likely bytes of a walk that follows `taken` elements, before all that the spec writes is known. */
  guess(slot: Slot, walk: Walk, taken: number, variables: Variables): ByteSource {
    const [{ shape }] = this.arrays
    const hasAllAxes = slot.isSubscripted && this.arrays.length === 1 && shape.length === walk.origin.length
    const lower = wholeOf(slot, variables)?.origin ?? walk.origin.map(() => 1)
    const direct = hasAllAxes ? this.#subscripted([walk], lower, shape) : undefined
    if (direct) return direct
    const block = blockOf(
      0,
      walk.types,
      strandsOf(walk, () => {}),
    )
    return storedForm(this.#elements(walk.types, taken, block.shape), block)
  }

  /** The arrays are as reading would give them, or else one is the whole variable, of which the spec takes a part. */
  sourceFor(slot: Slot, variables: Variables): ByteSource {
    const remarks: string[] = []
    const walks = slot.trace ? walksOf(slot.trace) : []
    const whole = slot.isSubscripted && this.arrays.length === 1 ? wholeOf(slot, variables) : undefined
    const isWhole = whole && sameShape(shapeOf(whole), this.arrays[0].shape)
    const arrange = (): Arrangement => arrangementOf(slot, (remark) => remarks.push(remark))
    const arrangement = isWhole ? ifKnown(arrange) : arrange()
    const isAsRead = arrangement?.shape && fits(arrangement.shape, this.arrays[0]) && remarks.length === 0
    const repeats = walks.some(({ levels }) =>
      levels.some((each) => each.isStatement && each.count > 1 && each.moves.length === 0),
    )
    const source =
      isWhole && !isAsRead && !repeats ? this.#subscripted(walks, whole.origin, shapeOf(whole)) : undefined
    if (slot.isSubscripted && !source)
      this.span = `${walks[0]?.origin.map((_, axis) => rangeOf(walks, axis))}`
    return source ?? this.#arranged(arrangement ?? arrange())
  }

  #arranged(arrangement: Arrangement): ByteSource {
    const blocks = this.#blocksFor(arrangement)
    const paired = blocks.length === this.arrays.length
    let taken = 0
    const sources = blocks.map((block, i) => {
      const [{ types, shape }, first] = [block, taken]
      taken += sizeOf(shape)
      const isGiven = paired && sameShape(squeezed(shape), squeezed(this.arrays[i].shape))
      const array = isGiven
        ? withUnitAxes(this.#inType(types).arrays[i], shape)
        : this.#elements(types, first, shape)
      return { start: block.start, source: storedForm(array, block) }
    })
    return joinSources(sources.sort((a, b) => a.start - b.start).map(({ source }) => source))
  }

  /** The right number of elements is not enough: a transposed array has that too. */
  #blocksFor(arrangement: Arrangement): Block[] {
    const { arrays } = this
    const refuse = (wanted: string, found: string | number): never => {
      throw new NdfileError(
        'usage',
        `the spec writes "${this.#name}" as ${wanted}, and the array has ${found}.`,
      )
    }
    if (arrangement.shape && arrays.length === 1) {
      const { shape } = arrangement
      return fits(shape, arrays[0])
        ? blocksOf(arrangement)
        : refuse(formatShape(shape), formatShape(arrays[0].shape))
    }
    let items = itemsOf(arrangement)
    while (
      items.length < arrays.length &&
      items.length > 0 &&
      items.every(({ strands }) => strands.length > 0)
    )
      items = items.flatMap(turnsOf)
    const size = items.reduce((sum, { shape }) => sum + sizeOf(shape), 0)
    if (size !== this.size) refuse(`${size} elements`, this.size)
    for (const [i, array] of items.length === arrays.length ? arrays.entries() : []) {
      const { shape } = items[i]
      const isFlat = array.shape.length === 1 && array.shape[0] === sizeOf(shape)
      if (!isFlat && !fits(shape, array))
        refuse(`${formatShape(shape)} in item ${i}`, formatShape(array.shape))
    }
    return items
  }
}

function wholeOf({ designator }: Slot, variables: Variables): Elements | undefined {
  return ifKnown(() =>
    variables.elementsOf({ ...designator, parts: designator.parts.map(({ name }) => ({ name })) }),
  )
}
