/** Attributes of types that the library has described already, straight from their messages. */

import { Cursor, sizeOf, VARIABLE_STRING } from '@ndfile/core'
import { storedVariable } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import type { AttributeMessage } from './disk/attribute-message'
import { fixedShape } from './disk/dataspace'
import { unlessOdd } from './disk/disk'
import type { H5File, H5Object } from './file'
import { decodePlain } from './items'
import type { KnownType } from './known-types'
import { CLASSES } from './wasm/module'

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

/** Text, and values that the library would deliver as they are stored. */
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
  if (delivered.kind !== 'value' || !(meta.littleEndian || meta.type === CLASSES.string)) return undefined
  const { type, stored } = decodePlain(delivered, data, sizeOf(shape))
  return storedVariable(stored, { type, shape, layout: 'C' })
}
