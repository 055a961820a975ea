/** Attributes of plain types, and of those that the library has described already, straight from their messages. */

import { bytesOf, Cursor, concatBytes, sizeOf, VARIABLE_STRING } from '@ndfile/core'
import { storedVariable } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import { attributeVariable } from './attribute-values'
import type { AttributeMessage } from './disk/attribute-message'
import { fixedShape } from './disk/dataspace'
import { unlessOdd } from './disk/disk'
import type { H5File, H5Object } from './file'
import type { KnownType } from './known-types'
import { contains, type H5Type, hasLittleEndian } from './types'
import { CLASSES, type Metadata } from './wasm/module'

interface Parts {
  readonly type: KnownType
  readonly shape: number[]
  readonly data: Uint8Array
}

/** Absent for a message that is not well-formed, or whose type is new. */
function partsOf(file: H5File, message: AttributeMessage | undefined): Parts | undefined {
  if (!message?.isWellFormed || message.isTypeShared || message.isSpaceShared) return undefined
  const type = file.types.find(message.type)
  const shape = type && fixedShape(file.disk, message.space)
  if (!type || !shape) return undefined
  const length = sizeOf(shape) * type.itemSize
  const data = message.span.body.subarray(message.dataAt, message.dataAt + length)
  return data.length === length ? { type, shape, data } : undefined
}

/** All that are wanted, if the library could have no objection to any attribute. Call it inside `withPages`. */
export function ordinaryAttributes(
  { file, header, isOrdinary }: H5Object,
  wanted: (name: string) => boolean,
): Map<string, VariableNode> | undefined {
  return unlessOdd(() => {
    const messages = isOrdinary ? header.ownAttributes() : undefined
    if (!messages) return undefined
    const attributes = new Map<string, VariableNode>()
    for (const message of messages) {
      const parts = partsOf(file, message)
      if (!parts) return undefined
      if (!wanted(message.name)) continue
      const variable = variableOf(file, parts)
      if (!variable) return undefined
      attributes.set(message.name, variable)
    }
    return attributes
  })
}

/** One that the library has listed, and so has checked. Call it inside `withPages`. */
export function ordinaryAttribute(
  { file, header, isOrdinary }: H5Object,
  name: string,
): VariableNode | undefined {
  return unlessOdd(() => {
    const parts = isOrdinary ? partsOf(file, header.attribute(name)) : undefined
    return parts && variableOf(file, parts)
  })
}

/** Text, values that the library would deliver as they are stored, and sequences of those. */
function variableOf(file: H5File, parts: Parts): VariableNode | undefined {
  const { shape, data } = parts
  const { meta, delivered } = parts.type
  if (delivered.kind === 'text') {
    const strings: string[] = []
    for (const ids = new Cursor(data); ids.remaining > 0; ) {
      const text = file.heap.string(ids)
      if (text === undefined) return undefined
      strings.push(text)
    }
    return storedVariable(strings, { type: VARIABLE_STRING, shape, layout: 'C' })
  }
  const element = delivered.kind === 'sequence' ? delivered.base : delivered
  if (!isDeliveredAsStored(meta.vlen_type ?? meta, element)) return undefined
  // A reference takes 8 bytes in memory, whatever it does in the file.
  if (file.disk.addressSize !== 8 && contains(element, 'reference')) return undefined
  if (element === delivered) return attributeVariable(delivered, data, shape, file.storedPointees(NO_HEAP))

  // In the library's memory, a sequence is a length and a pointer.
  const pointers = new Uint32Array(2 * sizeOf(shape))
  const sequences: Uint8Array[] = []
  for (let [ids, at] = [new Cursor(data), 0]; ids.remaining > 0; ) {
    const bytes = file.heap.sequence(ids, element.size)
    if (!bytes) return undefined
    pointers.set([bytes.length / element.size, at], 2 * sequences.length)
    sequences.push(bytes)
    at += bytes.length
  }
  return attributeVariable(delivered, bytesOf(pointers), shape, file.storedPointees(concatBytes(sequences)))
}

const NO_HEAP = new Uint8Array(0)

function isDeliveredAsStored(meta: Metadata, type: H5Type): boolean {
  const hasNoOrder = meta.type === CLASSES.string || meta.type === CLASSES.reference
  return !contains(type, 'text', 'sequence') && (hasNoOrder || hasLittleEndian(meta))
}
