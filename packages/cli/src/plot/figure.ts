/** What a plot shows, whether it is drawn in characters or in SVG. */
import type { Shape } from '@ndfile/core'
import type { Axis, Notes } from './axes'
import type { Colour } from './colours'
import type { Grid } from './reduce'

export type Kind = 'line' | 'map' | 'image'

/** Places along the two axes. */
export type Point = readonly [x: number, y: number]

export interface Line {
  readonly name: string
  /** The stretches between missing values. */
  readonly runs: readonly (readonly Point[])[]
}

interface Frame extends Grid, Notes {
  readonly x: Axis
  readonly y: Axis
}

export interface LineFigure extends Frame {
  readonly lines: readonly Line[]
}

export interface RasterFigure extends Frame {
  /** Of a dot of the grid, counted from the top left. `undefined` where there is no value. */
  dot(x: number, y: number): { colour: Colour; lightness: number } | undefined
  /** Of a heat map. */
  readonly colourBar?: Axis
}

export type Figure = LineFigure | RasterFigure

/** The largest grid within `room` whose cells are square, unless that would leave only a sliver. */
export function fittedGrid([rows, columns]: Shape, room: Grid): Grid {
  const scale = Math.min(room.width / columns, room.height / rows)
  return {
    width: Math.round(Math.max(columns * scale, room.width / 3)),
    height: Math.round(Math.max(rows * scale, room.height / 3)),
  }
}
