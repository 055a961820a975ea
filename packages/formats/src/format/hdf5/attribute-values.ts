/** An attribute's elements, as the library's memory would hold them, as one array. */
import {
  allocateBytes,
  concatBytes,
  decodeText,
  numberType,
  type Shape,
  sizeOf,
  VARIABLE_STRING,
  writeUnsigned,
} from '@ndfile/core'
import { storedVariable } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import { decodeItems, type Pointees, sequencesOf } from './items'
import { unreadable } from './numbers'
import { contains, type H5Type } from './types'

export function attributeVariable(
  type: H5Type,
  bytes: Uint8Array,
  shape: Shape,
  pointees: Pointees,
): VariableNode {
  if (type.kind !== 'sequence') {
    if (contains(type, 'sequence'))
      throw unreadable('it holds variable-length sequences inside another type.')
    const items = decodeItems(type, bytes, sizeOf(shape), pointees)
    return storedVariable(items.stored, { type: items.type, shape: [...shape, ...items.inner], layout: 'C' })
  }

  // An attribute is one array, so its sequences become words, an axis, or else records.
  const { base } = type
  const sequences = sequencesOf(base, bytes, pointees)
  if (base.kind === 'value' && base.type.dtype === 'string' && base.size === 1) {
    return storedVariable(
      sequences.map((letters) => decodeText(letters.bytes)),
      { type: VARIABLE_STRING, shape, layout: 'C' },
    )
  }
  const length = sequences[0]?.count ?? 0
  if (sequences.some(({ count }) => count !== length)) return raggedVariable(base, sequences, shape, pointees)
  return attributeVariable(
    base,
    concatBytes(sequences.map((sequence) => sequence.bytes)),
    length === 1 ? shape : [...shape, length],
    pointees,
  )
}

/** Each sequence as a record of its `length`, and its `values` with zeros after them up to the longest. */
function raggedVariable(
  base: H5Type,
  sequences: readonly { bytes: Uint8Array; count: number }[],
  shape: Shape,
  pointees: Pointees,
): VariableNode {
  const longest = sequences.reduce((most, { count }) => Math.max(most, count), 0)
  const length: H5Type = { kind: 'value', size: 4, type: numberType('uint32') }
  const values: H5Type = { kind: 'array', size: longest * base.size, base, shape: [longest] }
  const size = length.size + values.size
  const records = allocateBytes(sequences.length * size)
  for (const [i, { bytes, count }] of sequences.entries()) {
    writeUnsigned(records, i * size, length.size, count)
    records.set(bytes, i * size + length.size)
  }
  const members = [
    { name: 'length', offset: 0, type: length },
    { name: 'values', offset: length.size, type: values },
  ]
  return attributeVariable({ kind: 'compound', size, members }, records, shape, pointees)
}
