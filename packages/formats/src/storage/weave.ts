/** Makes one wide chunk of narrow neighbours, whose short rows JavaScript would be slow to put in place. */
import code from 'wasm:weave'
import { axesFastestFirst, sizeOf } from '@ndfile/core'
import { wasm } from '../base/wasm'
import type { Part } from './patches'
import type { ArrayHeader } from './strided'

const workspace = wasm<{
  weave(input: number, pitch: number, count: number, size: number, run: number, output: number): void
}>(code)

/** From here on, a call for each row costs little. */
const LONG_ROW = 512
/** Between chunks, so that a size that is a power of two does not put them all in one set of the cache. */
const GAP = 64

/** The same elements in fewer chunks, where that helps. They last until the next call. */
export function woven({ type, layout }: ArrayHeader, part: Part): Part {
  const { patch, shape, stored } = part
  const axes = axesFastestFirst(shape.length, layout)
  const inRow = axes.slice(0, axes.findIndex((axis) => patch.counts[axis] > 1) + 1)
  const size = sizeOf(shape) * type.itemSize
  const run = sizeOf(inRow.map((axis) => shape[axis])) * type.itemSize
  const isWhole = inRow.every((axis) => patch.within[axis].count === shape[axis])
  if (inRow.length === 0 || !isWhole || run === size || run >= LONG_ROW) return part

  const axis = inRow[inRow.length - 1]
  const [count, pitch] = [patch.counts[axis], size + GAP]
  const { calls, bytes, start } = workspace(count * pitch + stored.length + GAP)
  const output = start + count * pitch
  for (let done = 0; done < stored.length; done += count * size) {
    for (let i = 0, at = done; i < count; i++, at += size)
      bytes.set(stored.subarray(at, at + size), start + i * pitch)
    calls.weave(start, pitch, count, size, run, output + done)
  }
  const wide = { start: 0, step: 1, count: count * shape[axis] }
  return {
    stored: bytes.subarray(output, output + stored.length),
    shape: shape.with(axis, wide.count),
    patch: {
      ...patch,
      counts: patch.counts.with(axis, 1),
      within: patch.within.with(axis, wide),
      place: patch.place.with(axis, { ...wide, start: patch.place[axis].start }),
    },
  }
}
