/** Text that readers of HDF5 would cut short. */
import { type DataType, leafTypes, NdfileError, readField, type Stored } from '@ndfile/core'
import type { ByteStore } from '../../base/store'
import { Disk } from './disk/disk'
import { MESSAGES, ObjectHeader } from './disk/object-header'

/** The strings that h5wasm makes end at a NUL, and UTF-8 has no place for half of a surrogate pair. */
export function isCutShort(stored: Stored, type: DataType): boolean {
  return Array.isArray(stored)
    ? stored.some((text) => /\0|\p{Surrogate}/u.test(text))
    : hasInnerNul(stored, type)
}

export function cutText(place: string): NdfileError {
  return new NdfileError(
    'lossy',
    `${place}: these HDF5 strings cannot hold a NUL or a lone surrogate. Write .npz or .mat.`,
  )
}

const PADDED_WITH_NULS = 1

/** Makes NUL the padding of these datasets of fixed-length text, and not its end. The library must have closed the file. */
export function keepInnerNuls(store: ByteStore, base: number, datasets: readonly number[]): void {
  for (const address of datasets) {
    const header = new ObjectHeader(new Disk(store, base), address)
    const type = header.find(MESSAGES.datatype)?.buffer
    if (!type) throw new NdfileError('io', 'the HDF5 library did not keep a type where it was expected.')
    // After the class and version: the padding in the low four bits, and the character set above it.
    type[1] = (type[1] & 0xf0) | PADDED_WITH_NULS
    header.writeBack(store)
  }
}

function hasInnerNul(bytes: Uint8Array, type: DataType): boolean {
  if (type.dtype === 'record') {
    const withText = type.fields.filter((field) =>
      leafTypes(field.type).some((leaf) => leaf.dtype === 'string'),
    )
    return withText.some((field) =>
      hasInnerNul(readField(bytes, type, field, bytes.length / type.itemSize), field.type),
    )
  }
  return (
    type.dtype === 'string' &&
    bytes.some((byte, at) => byte !== 0 && at % type.itemSize > 0 && bytes[at - 1] === 0)
  )
}
