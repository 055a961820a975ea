/** Our fixed-width text is padded with NULs. Fortran and FITS pad theirs with spaces. */
import { copyOf, type DataType, fieldSize, leafTypes, storedBytes } from '@ndfile/core'
import type { VariableNode } from '../tree/nodes'

export const SPACE = 0x20
export const NUL = 0

/** Replaces the spaces and NULs that end each string, in place. */
export function repad(bytes: Uint8Array, type: DataType, padding: number): void {
  const { itemSize } = type
  for (let start = 0; start < bytes.length && itemSize > 0; start += itemSize) {
    if (type.dtype === 'record') {
      for (const field of type.fields.filter((candidate) => holdsText(candidate.type))) {
        repad(
          bytes.subarray(start + field.offset, start + field.offset + fieldSize(field)),
          field.type,
          padding,
        )
      }
      continue
    }
    for (let at = start + itemSize - 1; at >= start && (bytes[at] === SPACE || bytes[at] === NUL); at--)
      bytes[at] = padding
  }
}

function holdsText(type: DataType): boolean {
  return leafTypes(type).some((leaf) => leaf.dtype === 'string' && leaf.encoding === 'utf-8')
}

export function paddedWith(variable: VariableNode, padding: number): VariableNode {
  if (!holdsText(variable.type)) return variable
  return {
    ...variable,
    async read(region) {
      const bytes = copyOf(storedBytes(await variable.read(region)))
      repad(bytes, variable.type, padding)
      return bytes
    },
  }
}
