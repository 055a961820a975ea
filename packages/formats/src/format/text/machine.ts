/** The loops over the bytes of a table, which are in `wasm/assembly/text/`. Arguments are addresses. */
import code from 'wasm:text'
import { type Workspace, wasm } from '../../base/wasm'

interface Loops {
  /** Gives bits of `CELL` and `RANGE`, or 0 for what has to be read as a string. */
  classify(start: number, end: number, mark: number): number
  latestValue(): number
  scanRows(job: number): void
  putRows(
    slots: number,
    count: number,
    columns: number,
    width: number,
    text: number,
    joinsBreaks: boolean,
    rows: number,
    rowSize: number,
  ): number
}

export type Machine = Workspace<Loops>

/** What the loops may read past the end of a text. */
export const SLACK = 32

/** The 32-bit integers that `scanRows` works from, and those that it keeps for each column. */
export const JOB = { position: 0, line: 1, slot: 2, size: 14 } as const
export const COLUMN = {
  form: 0,
  kinds: 1,
  longest: 2,
  texts: 3,
  /** Of its first text: the line, counted from the segment's first, and the span. */
  firstLine: 4,
  firstStart: 5,
  firstEnd: 6,
  size: 8,
} as const

export const segmentMachine = wasm<Loops>(code)
/** Single cells are read in the midst of a segment, so they have memory of their own. */
export const cellMachine = wasm<Loops>(code)
