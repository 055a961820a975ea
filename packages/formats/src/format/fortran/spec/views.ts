/** Between the bytes of a block as the file has them, and its array. Both ways read on request. */
import {
  allocateBytes,
  copyStrided,
  packedStrides,
  type Range,
  type Shape,
  sizeOf,
  storedBytes,
} from '@ndfile/core'
import type { ByteSource } from '../../../base/source'
import { permuted, transposed } from '../../../ops/reorder'
import { flatSource } from '../../../ops/reshape'
import { stridedVariable } from '../../../storage/strided'
import type { VariableNode } from '../../../tree/nodes'
import { regionShape } from '../../../tree/region'
import type { Block } from './block'

/** The bytes of a column-major variable. */
export const bytesOf = (variable: VariableNode): ByteSource => flatSource(transposed(variable))

function reshaped(variable: VariableNode, shape: Shape): VariableNode {
  if (shape.length === variable.shape.length) return variable
  const { type, chunks } = variable
  return { ...stridedVariable(bytesOf(variable), 0, { type, shape, layout: 'F' }), chunks: chunks && shape }
}

export function arrayOf(source: ByteSource, { start, types, strands, axes }: Block): VariableNode {
  let variable = stridedVariable(source, start, {
    type: types.stored,
    shape: strands.map(({ count }) => count),
    layout: 'F',
  })
  for (const [axis, { places, shape }] of strands.entries()) {
    if (places === 'reversed') variable = reversed(variable, axis)
    else if (places) variable = picked(variable, axis, lastHolders(places, sizeOf(shape)))
  }
  return permuted(
    reshaped(
      variable,
      strands.flatMap(({ shape }) => shape),
    ),
    axes,
  )
}

/** `array` is column-major, and has the block's shape. */
export function storedForm(array: VariableNode, { strands, axes }: Block): ByteSource {
  const unpermuted = permuted(
    array,
    axes.map((_, axis) => axes.indexOf(axis)),
  )
  let variable = reshaped(
    unpermuted,
    strands.map(({ shape }) => sizeOf(shape)),
  )
  for (const [axis, { places }] of strands.entries())
    if (places) variable = places === 'reversed' ? reversed(variable, axis) : picked(variable, axis, places)
  return bytesOf(variable)
}

function lastHolders(places: Float64Array, size: number): Float64Array {
  const holders = new Float64Array(size)
  for (let i = 0; i < places.length; i++) holders[places[i]] = i
  return holders
}

function reversed(variable: VariableNode, axis: number): VariableNode {
  const { itemSize } = variable.type
  return {
    ...variable,
    async read(region) {
      const { start, step, count } = region[axis]
      const mirrored = {
        start: count > 0 ? variable.shape[axis] - 1 - start - (count - 1) * step : 0,
        step,
        count,
      }
      const source = storedBytes(await variable.read(region.with(axis, mirrored)))
      const [shape, data] = [regionShape(region), allocateBytes(source.length)]
      const stride = packedStrides(shape, 'F', itemSize)
      copyStrided(
        { data, offset: 0, stride },
        { data: source, offset: (count - 1) * stride[axis], stride: stride.with(axis, -stride[axis]) },
        shape,
        itemSize,
      )
      return data
    },
  }
}

/** A column-major variable that has these indices of another along one axis. */
export function picked(variable: VariableNode, axis: number, indices: Float64Array): VariableNode {
  const shape = variable.shape.with(axis, indices.length)
  const run = (lengths: Shape): number => sizeOf(lengths.slice(0, axis)) * variable.type.itemSize
  // Long runs are read one by one. Short ones are taken from one read of all that lies among them.
  const readsRuns = run(shape) >= LONG_RUN
  return {
    ...variable,
    shape,
    chunks: readsRuns
      ? variable.chunks
      : shape.map((length, i) => (i <= axis ? length : (variable.chunks?.[i] ?? 1))),
    async read(region) {
      const { start, step, count } = region[axis]
      const counts = regionShape(region)
      const data = allocateBytes(sizeOf(counts) * variable.type.itemSize)
      const [length, planes] = [run(counts), sizeOf(counts.slice(axis + 1))]
      const batch = readsRuns ? 1 : count
      for (let first = 0; first < count && data.length > 0; first += batch) {
        const wanted = Float64Array.from({ length: batch }, (_, i) => indices[start + (first + i) * step])
        const span = spanOf(wanted)
        const source = storedBytes(await variable.read(region.with(axis, span)))
        for (let plane = 0; plane < planes; plane++) {
          for (let i = 0; i < batch; i++) {
            const from = (plane * span.count + wanted[i] - span.start) * length
            const to = (plane * count + first + i) * length
            if (length > 32) data.set(source.subarray(from, from + length), to)
            else for (let byte = 0; byte < length; byte++) data[to + byte] = source[from + byte]
          }
        }
      }
      return data
    },
  }
}

const LONG_RUN = 4096

function spanOf(indices: Float64Array): Range {
  const start = indices.reduce((a, b) => Math.min(a, b))
  return { start, step: 1, count: indices.reduce((a, b) => Math.max(a, b)) - start + 1 }
}
