import { concatBytes, decodeText, NdfileError, type Shape, sizeOf, VARIABLE_STRING } from '@ndfile/core'
import { storedVariable } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import { parseDatatype } from './disk/datatype'
import type { H5Object } from './file'
import { mayBeGarbled } from './file'
import { decodeItems, type Pointees, sequencesOf } from './items'
import { unreadable } from './numbers'
import { contains, deliveredType, ENUM_ORDER_REPORT, type H5Type } from './types'
import type { Handle } from './wasm/connection'

/** Attributes in the order that the file gives; `null` for one with a null dataspace. */
export type RawAttributes = Map<string, VariableNode | null>

export async function readAttributes(
  object: H5Object,
  wanted = (_name: string): boolean => true,
): Promise<RawAttributes> {
  const { file, path } = object
  const attributes: RawAttributes = new Map()
  const names = await file.connection.use(({ call }) =>
    call((module, id) => module.get_attribute_names(id, path)),
  )
  for (const name of names.filter(wanted)) {
    try {
      attributes.set(name, await file.connection.use((handle) => readAttribute(handle, object, name)))
    } catch (error) {
      if (!(error instanceof NdfileError) || (error.code !== 'unsupported' && error.code !== 'corrupt'))
        throw error
      const reason =
        error.code === 'corrupt' && mayBeGarbled(name) ? 'its name is not valid UTF-8.' : error.message
      file.scope.warn(`the attribute "${name}" of ${path} is left out: ${reason}`)
    }
  }
  return attributes
}

function readAttribute(handle: Handle, { file, path, header }: H5Object, name: string): VariableNode | null {
  const { library, call } = handle
  const meta = call((module, id) => module.get_attribute_metadata(id, path, name))
  const { shape } = meta
  if (!shape) return null
  const message = header.attributeType(name)
  const type = deliveredType(meta, message && parseDatatype(message))
  const length = sizeOf(shape) * type.size
  return library.withMemory(length, (pointer) => {
    call((module, id) => module.get_attribute_data(id, path, name, BigInt(pointer)), ENUM_ORDER_REPORT)
    try {
      return attributeVariable(type, library.heap(pointer, length).slice(), shape, file.pointees(handle))
    } finally {
      if (contains(type, 'text', 'sequence') && !library.broken)
        call((module, id) => module.reclaim_vlen_memory(id, path, name, BigInt(pointer)))
    }
  })
}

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

  // An attribute is one array, so its sequences must be words spelled a letter at a time, or of equal length.
  const { base } = type
  const sequences = sequencesOf(base, bytes, pointees)
  if (base.kind === 'value' && base.type.dtype === 'string' && base.size === 1) {
    return storedVariable(
      sequences.map((letters) => decodeText(letters.bytes)),
      { type: VARIABLE_STRING, shape, layout: 'C' },
    )
  }
  const length = sequences[0]?.count ?? 0
  if (sequences.some(({ count }) => count !== length))
    throw unreadable('it holds sequences of different lengths.')
  return attributeVariable(
    base,
    concatBytes(sequences.map((sequence) => sequence.bytes)),
    length === 1 ? shape : [...shape, length],
    pointees,
  )
}
