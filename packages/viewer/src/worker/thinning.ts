/** Which axes of an array are drawn unless the user chooses others, and how far they are thinned. */
import { isFloat, type Shape, sizeOf } from '@ndfile/core'
import type { VariableNode } from '@ndfile/formats'

/** Graphics cards take a texture of this side. */
export const LONGEST_SIDE = 8192
const MOST_POINTS = 2 ** 20
/** Each row that is kept may take a request, and a screen shows no more than this. */
const OVERVIEW_PIXELS = 2 ** 20
/** The short side of a strip is thinned no further, though that changes its proportions. */
const SHORTEST_SIDE = 256

export interface Arrangement {
  /** The axes in the order that H5Web gets them. It draws the last ones, and has sliders for the others. */
  readonly order: readonly number[]
  /** For each axis of the array. */
  readonly steps: readonly number[]
  readonly isPicture: boolean
}

function planeSteps(plane: Shape, drawable: number): number[] {
  const most = sizeOf(plane) > drawable ? Math.min(drawable, OVERVIEW_PIXELS) : drawable
  for (let step = Math.ceil(Math.max(...plane, 1) / LONGEST_SIDE); ; step++) {
    const steps = plane.map((side) => Math.min(step, Math.max(Math.floor(side / SHORTEST_SIDE), 1)))
    if (sizeOf(plane.map((side, axis) => Math.ceil(side / steps[axis]))) <= most) return steps
  }
}

/** A frame is the axes that lie together in the file: the last in C order, and the first in MATLAB's and Fortran's. */
export function arrangementOf({ type, shape, layout }: VariableNode, most: number): Arrangement {
  const axes = [...shape.keys()]
  if (shape.length < 2) {
    const steps = shape.map((length) => Math.ceil(length / Math.min(most, MOST_POINTS)) || 1)
    return { order: axes, steps, isPicture: false }
  }
  const frameOf = (rank: number): number[] => (layout === 'C' ? axes.slice(-rank) : axes.slice(0, rank))
  const [height, width, channels] = frameOf(3).map((axis) => shape[axis])
  const isPicture =
    (type.dtype === 'uint8' || isFloat(type)) &&
    (channels === 3 || channels === 4) &&
    Math.min(height, width) > 4
  const frame = frameOf(isPicture ? 3 : 2)
  const steps = planeSteps([shape[frame[0]], shape[frame[1]]], most / (isPicture ? channels : 1))
  return {
    order: [...axes.filter((axis) => !frame.includes(axis)), ...frame],
    steps: axes.map((axis) => steps[frame.indexOf(axis)] ?? 1),
    isPicture,
  }
}
