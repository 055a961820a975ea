/** What has to be known of text before HDF5 is told its type. */
import { type DataType, decodeUtf8, leafTypes, NdfileError, readField, type Stored } from '@ndfile/core'

/** Variable-length strings end at a NUL, and UTF-8 has no place for half of a surrogate pair. */
export function isCutShort(stored: Stored, type: DataType): boolean {
  if (Array.isArray(stored)) return stored.some((text) => /\0|\p{Surrogate}/u.test(text))
  return fixedTexts(stored, type).some(({ bytes, width }) =>
    bytes.some((byte, at) => byte !== 0 && at % width > 0 && bytes[at - 1] === 0),
  )
}

export function cutText(place: string): NdfileError {
  return new NdfileError(
    'lossy',
    `${place}: these HDF5 strings cannot hold a NUL or a lone surrogate. Write .npz or .mat.`,
  )
}

/** Fixed-length text may be any bytes. It is labelled UTF-8 if it is that, and is more than ASCII. */
export class CharacterSet {
  #isAscii = true
  #isValid = true

  get isUtf8(): boolean {
    return !this.#isAscii && this.#isValid
  }

  note(stored: Stored, type: DataType): void {
    for (const { bytes } of this.#isValid && !Array.isArray(stored) ? fixedTexts(stored, type) : []) {
      const text = decodeUtf8(bytes)
      this.#isValid &&= text !== undefined
      this.#isAscii &&= text?.length === bytes.length
    }
  }
}

function fixedTexts(bytes: Uint8Array, type: DataType): { bytes: Uint8Array; width: number }[] {
  if (type.dtype !== 'record') return type.dtype === 'string' ? [{ bytes, width: type.itemSize }] : []
  return type.fields
    .filter((field) => leafTypes(field.type).some((leaf) => leaf.dtype === 'string'))
    .flatMap((field) => fixedTexts(readField(bytes, type, field, bytes.length / type.itemSize), field.type))
}
