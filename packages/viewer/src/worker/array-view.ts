/** An array without its axes of length 1, with a frame's axes last, and thinned where that is too large to draw. */

import { describeType, NdfileError, sizeOf, squeezed } from '@ndfile/core'
import { sliced, type VariableNode, withUnitAxes } from '@ndfile/formats'
import { cellTypeOf, readCells } from './cells'
import { remarkOn } from './remarks'
import { arrangementOf, LONGEST_SIDE } from './thinning'
import { counted, subscript, type View } from './view'

const MOST_PIXELS = 2 ** 24
/** Text and complex numbers take an object each. */
const MOST_OBJECTS = 2 ** 20

function factsOf({ type, shape, dims }: VariableNode): string {
  const axes = shape.map((length, axis) => (dims?.[axis] ? `${dims[axis]}: ` : '') + counted(length))
  return `${describeType(type)}, ${axes.join(' × ') || 'scalar'}`
}

function checkDrawable({ shape }: VariableNode, most: number): void {
  if (sizeOf(shape) > most || (shape.length > 1 && Math.max(...shape) > LONGEST_SIDE))
    throw new NdfileError(
      'limit',
      `${shape.map(counted).join(' × ')} values along these axes are too many to draw. Give a slice below, such as ::10 for every tenth.`,
    )
}

export function arrayView(whole: VariableNode, label: string, part: string): View {
  const chosen = part === '' ? whole : sliced(whole, part)
  const plain = withUnitAxes(chosen, squeezed(chosen.shape))
  const type = cellTypeOf(plain)
  const most = 'dtype' in type && /string|complex/.test(type.dtype) ? MOST_OBJECTS : MOST_PIXELS
  const { order, steps, isPicture } = arrangementOf(plain, most)
  const thinning = steps.filter((step) => step > 1)

  /** A selection as a slice of the chosen part; empty for all of it. */
  function sliceOf(selection: string | undefined, isThinned: boolean): string {
    const indices = selection?.split(',') ?? []
    let axis = -1
    const items = chosen.shape.map((length) => {
      if (length === 1) return selection === undefined ? ':' : '0'
      const [index = ':', step] = [indices[order.indexOf(++axis)], steps[axis]]
      if (index !== ':') return String(Number(index) * step)
      return isThinned && step > 1 ? `::${step}` : ':'
    })
    return items.every((item) => item === ':') ? '' : items.join(', ')
  }
  const partOf = (slice: string): VariableNode => (slice === '' ? chosen : sliced(chosen, slice))

  return {
    type,
    shape: order.map((axis) => Math.ceil(plain.shape[axis] / steps[axis])),
    isPicture,
    async values(selection) {
      const selected = partOf(sliceOf(selection, true))
      const shown = withUnitAxes(selected, squeezed(selected.shape))
      checkDrawable(shown, most)
      const kept = order.filter((_, place) => (selection?.split(',')[place] ?? ':') === ':')
      const cells = await readCells(
        shown,
        kept.map((axis) => kept.filter((other) => other < axis).length),
      )
      return {
        cells: order.length === 0 ? cells[0] : cells,
        remark: kept.length > 1 ? remarkOn(cells, kept.length > 2) : undefined,
      }
    },
    caption: (selection) => ({
      title: label + subscript(part) + subscript(sliceOf(selection, true)),
      facts: factsOf(whole),
      reduced:
        thinning.length > 0
          ? `Thinned: this is too large to draw, so 1 of every ${thinning.map(counted).join(' × ')} values is shown, and the axes count those. A smaller slice shows all of its values.`
          : undefined,
    }),
    inFull: async (selection) => partOf(sliceOf(selection, false)),
  }
}
