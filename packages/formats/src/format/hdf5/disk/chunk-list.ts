/** The chunks of a dataset until its index is written. There may be millions, so each is a row of numbers. */
import type { Shape } from '@ndfile/core'

export interface WrittenChunk {
  /** The index of its first element. */
  readonly origin: Shape
  readonly size: number
  readonly address: number
  readonly skippedFilters?: number
}

export interface WrittenChunks {
  readonly length: number
  slice(start: number, end: number): WrittenChunk[]
}

const PAGE_ROWS = 256
/** The size, the address and the skipped filters come before the origin. */
const ORIGIN = 3

export class ChunkList {
  length = 0
  readonly #width: number
  readonly #pages: Float64Array[] = []

  constructor(rank: number) {
    this.#width = ORIGIN + rank
  }

  push({ origin, size, address, skippedFilters = 0 }: WrittenChunk): void {
    const row = this.length++ % PAGE_ROWS
    if (row === 0) this.#pages.push(new Float64Array(PAGE_ROWS * this.#width))
    this.#pages[this.#pages.length - 1].set([size, address, skippedFilters, ...origin], row * this.#width)
  }

  #value(row: number, column: number): number {
    return this.#pages[Math.floor(row / PAGE_ROWS)][(row % PAGE_ROWS) * this.#width + column]
  }

  #chunk(row: number): WrittenChunk {
    const origin: number[] = []
    for (let column = ORIGIN; column < this.#width; column++) origin.push(this.#value(row, column))
    return {
      size: this.#value(row, 0),
      address: this.#value(row, 1),
      skippedFilters: this.#value(row, 2),
      origin,
    }
  }

  inGridOrder(): WrittenChunks {
    const rows = Uint32Array.from({ length: this.length }, (_, i) => i).sort((a, b) => {
      let column = ORIGIN
      while (column < this.#width - 1 && this.#value(a, column) === this.#value(b, column)) column++
      return this.#value(a, column) - this.#value(b, column)
    })
    return {
      length: this.length,
      slice: (start, end) => Array.from(rows.subarray(start, end), (row) => this.#chunk(row)),
    }
  }
}
