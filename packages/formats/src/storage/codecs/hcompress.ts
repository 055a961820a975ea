/**
 * HCOMPRESS: the H-transform of a tile, divided by a scale, and stored a bit plane at a time.
 *
 *   DD 99 | rows, columns, scale (int32) | top sum (int64) | bit planes of 3 kinds of quadrant (a byte each)
 *   the planes of each quadrant | 4 zero bits | from the next byte, a sign bit for each coefficient but zeros
 */
import { bytesOf, NdfileError, viewOf } from '@ndfile/core'
import type { Codec } from './codec'
import { type Grid, invertHTransform } from './h-transform'

const MAGIC = 0xdd99
const HEADER_SIZE = 25
/** Coefficients of 32-bit pixels outgrow 32 bits, so they are held in doubles, which are exact this far. */
const MOST_PLANES = 52
/** The 4 bits before a plane say how it is stored. */
const [PLAIN, QUADTREE] = [0, 0xf]

/** The fixed Huffman code of each set of 4 bits, from 0000 to 1111. */
const CODES = '111110 000 001 1000 010 1001 11010 11011 011 11100 1010 11101 1011 11110 111111 1100'.split(
  ' ',
)
const LONGEST_CODE = 6
/** By the next 6 bits of a stream. */
const QUADS = Uint8Array.from({ length: 2 ** LONGEST_CODE }, (_, bits) =>
  CODES.findIndex((code) => bits.toString(2).padStart(LONGEST_CODE, '0').startsWith(code)),
)

function damagedTile(problem: string): NdfileError {
  return new NdfileError('corrupt', `an HCOMPRESS tile ${problem}. The file is damaged.`)
}

/** Reads up to 8 bits at a time, the highest first. */
class Bits {
  readonly #bytes: Uint8Array
  #position = 0

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes
  }

  #peek(length: number): number {
    const at = this.#position >>> 3
    const pair = (this.#bytes[at] << 8) | (this.#bytes[at + 1] ?? 0)
    return (pair >> (16 - (this.#position & 7) - length)) & ((1 << length) - 1)
  }

  take(length: number): number {
    const value = this.#peek(length)
    this.#position += length
    if (this.#position > 8 * this.#bytes.length) throw damagedTile('ends too soon')
    return value
  }

  takeQuad(): number {
    const quad = QUADS[this.#peek(LONGEST_CODE)]
    this.take(CODES[quad].length)
    return quad
  }

  align(): void {
    this.take(-this.#position & 7)
  }
}

/** A quad is 4 bits for a block of 2 × 2, the highest for its first cell. */
function isSet(quads: Uint8Array, quadColumns: number, row: number, column: number): number {
  return (quads[(row >> 1) * quadColumns + (column >> 1)] >> (3 - 2 * (row & 1) - (column & 1))) & 1
}

/** One bit plane, as a quad for each block. */
function readPlane(bits: Bits, rows: number, columns: number): Uint8Array {
  const form = bits.take(4)
  if (form === PLAIN) return new Uint8Array(((rows + 1) >> 1) * ((columns + 1) >> 1)).map(() => bits.take(4))
  if (form !== QUADTREE) throw damagedTile('has a bit plane of no known form')

  // Each set bit of a level has a quad in the next. Those of a level are stored last to first.
  let [quads, quadColumns] = [Uint8Array.of(bits.takeQuad()), 1]
  for (let level = Math.ceil(Math.log2(Math.max(rows, columns))) - 1; level > 0; level--) {
    const [height, width] = [rows, columns].map((length) => Math.ceil(length / 2 ** level))
    const finer = new Uint8Array(height * width)
    for (let row = height - 1; row >= 0; row--)
      for (let column = width - 1; column >= 0; column--)
        if (isSet(quads, quadColumns, row, column)) finer[row * width + column] = bits.takeQuad()
    quads = finer
    quadColumns = width
  }
  return quads
}

function readMagnitudes(bits: Bits, { values, rows, columns }: Grid, planes: Uint8Array): void {
  const [upper, left] = [(rows + 1) >> 1, (columns + 1) >> 1]
  for (const [below, right] of [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ]) {
    const [height, width] = [below ? rows - upper : upper, right ? columns - left : left]
    const [start, quadColumns] = [below * upper * columns + right * left, (width + 1) >> 1]
    for (let plane = planes[below + right] - 1; plane >= 0; plane--) {
      const [quads, weight] = [readPlane(bits, height, width), 2 ** plane]
      for (let row = 0; row < height; row++)
        for (let column = 0, at = start + row * columns; column < width; column++)
          values[at++] += weight * isSet(quads, quadColumns, row, column)
    }
  }
}

/**
 * Gives `count` pixels of `pixelBytes` each, of which single bytes are unsigned. A lossy tile may overshoot
 * that range, and is clipped to it. `smooth` softens the blocks that a scale above 1 leaves.
 */
export function decodeHcompress(
  bytes: Uint8Array,
  count: number,
  pixelBytes: number,
  smooth: boolean,
): Int32Array {
  const header = viewOf(bytes)
  if (bytes.length < HEADER_SIZE || header.getUint16(0) !== MAGIC) throw damagedTile('has no header')
  const [rows, columns, scale] = [header.getUint32(2), header.getUint32(6), Math.max(header.getInt32(10), 1)]
  if (rows * columns !== count || count === 0)
    throw damagedTile(`of ${count} pixels claims to have ${rows} × ${columns}`)
  const planes = bytes.subarray(HEADER_SIZE - 3, HEADER_SIZE)
  if (Math.max(...planes) > MOST_PLANES) throw damagedTile(`claims to have ${Math.max(...planes)} bit planes`)

  const values = new Float64Array(count)
  const bits = new Bits(bytes.subarray(HEADER_SIZE))
  readMagnitudes(bits, { values, rows, columns }, planes)
  if (bits.take(4) !== 0) throw damagedTile('goes on after its last bit plane')
  bits.align()
  for (let i = 0; i < count; i++) if (values[i] !== 0) values[i] *= bits.take(1) ? -scale : scale
  values[0] = Number(header.getBigInt64(14)) * scale

  const image = invertHTransform({ values, rows, columns }, smooth ? scale >> 1 : 0)
  const half = 2 ** (8 * Math.min(pixelBytes, 4) - 1)
  const [least, most] = pixelBytes === 1 ? [0, 255] : [-half, half - 1]
  const pixels = new Int32Array(count)
  for (let i = 0; i < count; i++) pixels[i] = Math.min(Math.max(image[i], least), most)
  return pixels
}

export interface HcompressSettings {
  readonly pixelBytes: number
  readonly smooth: boolean
}

/** Gives int32. */
export const codec: Codec<HcompressSettings> = {
  decode: (bytes, size, { pixelBytes, smooth }) =>
    bytesOf(decodeHcompress(bytes, size / 4, pixelBytes, smooth)),
}
