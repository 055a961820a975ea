/** Attributes of types that the library has described already, straight from their messages. */
import { Cursor, sizeOf, VARIABLE_STRING } from '@ndfile/core'
import { storedVariable } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import { fixedShape } from './disk/dataspace'
import type { H5Object } from './file'
import { decodePlain } from './items'
import type { KnownType } from './known-types'
import { CLASSES } from './wasm/module'

interface Parts {
  readonly type: KnownType
  readonly shape: number[]
  readonly data: Uint8Array
}

/** Absent for a message that is not well-formed, or whose type is new. */
function partsOf({ file, header }: H5Object, name: string): Parts | undefined {
  const message = header.attribute(name)
  if (!message?.isWellFormed || message.isTypeShared || message.isSpaceShared) return undefined
  const type = file.types.find(message.type)
  const shape = type && fixedShape(file.disk, message.space)
  if (!type || !shape) return undefined
  const length = sizeOf(shape) * type.itemSize
  const data = message.span.body.subarray(message.dataAt, message.dataAt + length)
  return data.length === length ? { type, shape, data } : undefined
}

/** The names, where the library could have no objection to any attribute, and would order them as JavaScript does. */
export function ordinaryNames(object: H5Object): string[] | undefined {
  const names = object.isOrdinary ? object.header.attributeNames() : undefined
  return names?.every((name) => /^[ -~]+$/.test(name) && partsOf(object, name)) ? names : undefined
}

/** Text, and values that the library would deliver as they are stored. Their checksums must have been checked. */
export function ordinaryAttribute(object: H5Object, name: string): VariableNode | undefined {
  const parts = object.isOrdinary ? partsOf(object, name) : undefined
  if (!parts) return undefined
  const { shape, data } = parts
  const { meta, delivered } = parts.type
  if (delivered.kind === 'text') {
    const strings: string[] = []
    for (const ids = new Cursor(data); ids.remaining > 0; ) {
      const text = object.file.heap.string(ids)
      if (text === undefined) return undefined
      strings.push(text)
    }
    return storedVariable(strings, { type: VARIABLE_STRING, shape, layout: 'C' })
  }
  if (delivered.kind !== 'value' || !(meta.littleEndian || meta.type === CLASSES.string)) return undefined
  const { type, stored } = decodePlain(delivered, data, sizeOf(shape))
  return storedVariable(stored, { type, shape, layout: 'C' })
}
