/** Lines in Braille, which has 2×4 dots to a character. */
import type { LineFigure, Point } from './figure'

/** The bit of the dot in each row, for the left column and for the right. */
const BITS = [
  [0, 1, 2, 6],
  [3, 4, 5, 7],
]
const BLANK = 0x2800

export interface Character {
  readonly text: string
  /** The last line that passes through it. */
  readonly line?: number
}

export function brailleRows({ width, height, lines }: LineFigure): Character[][] {
  const columns = width / 2
  const [dots, owners] = [new Uint8Array((width * height) / 8), new Uint8Array((width * height) / 8)]
  const dotOf = ([x, y]: Point): number[] => [
    x * (width - 1),
    (1 - Math.min(Math.max(y, 0), 1)) * (height - 1),
  ]
  function connect(from: number[], to: number[], line: number): void {
    const steps = Math.ceil(Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]), 1))
    for (let step = 0; step <= steps; step++) {
      const [x, y] = from.map((start, axis) => Math.round(start + ((to[axis] - start) * step) / steps))
      const cell = (y >> 2) * columns + (x >> 1)
      dots[cell] |= 1 << BITS[x & 1][y & 3]
      owners[cell] = line
    }
  }
  for (const [line, { runs }] of lines.entries())
    for (const run of runs)
      for (const [i, point] of run.entries()) connect(dotOf(run[i - 1] ?? point), dotOf(point), line)
  return Array.from({ length: height / 4 }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const cell = row * columns + column
      return dots[cell] === 0
        ? { text: ' ' }
        : { text: String.fromCharCode(BLANK + dots[cell]), line: owners[cell] }
    }),
  )
}
