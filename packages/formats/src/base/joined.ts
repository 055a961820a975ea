import { concatBytes } from '@ndfile/core'

/** The pieces one after another: a view where they already lie so, and otherwise a copy. */
export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 0) return new Uint8Array(0)
  const [{ buffer, byteOffset }] = pieces
  let end = byteOffset
  for (const piece of pieces) {
    if (piece.buffer !== buffer || piece.byteOffset !== end) return concatBytes(pieces)
    end += piece.length
  }
  return new Uint8Array(buffer, byteOffset, end - byteOffset)
}
