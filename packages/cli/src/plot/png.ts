/** SVG holds pixels only as a PNG file. */
import { deflateSync } from 'node:zlib'
import { concatBytes, encodeLatin1, unsignedBytes } from '@ndfile/core'
import { crc32 } from '@ndfile/formats'
import type { Colour } from './colours'
import type { Grid } from './reduce'

const word = (value: number): Uint8Array => unsignedBytes(value, 4, 'big')

function chunk(name: string, data: Uint8Array): Uint8Array[] {
  const body = concatBytes([encodeLatin1(name), data])
  return [word(data.length), body, word(crc32(body, 0))]
}

/** A pixel without a colour is transparent. */
export function encodePng(
  { width, height }: Grid,
  colourOf: (x: number, y: number) => Colour | undefined,
): Uint8Array {
  // Each row is a filter byte of 0, then red, green, blue and opacity.
  const rows = new Uint8Array((4 * width + 1) * height)
  for (let y = 0, at = 1; y < height; y++, at++) {
    for (let x = 0; x < width; x++, at += 4) {
      const colour = colourOf(x, y)
      if (!colour) continue
      rows.set(colour, at)
      rows[at + 3] = 255
    }
  }
  return concatBytes([
    encodeLatin1('\x89PNG\r\n\x1a\n'),
    ...chunk('IHDR', concatBytes([word(width), word(height), Uint8Array.of(8, 6, 0, 0, 0)])),
    ...chunk('IDAT', deflateSync(rows)),
    ...chunk('IEND', new Uint8Array(0)),
  ])
}
