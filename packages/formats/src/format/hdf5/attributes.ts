import {
  allocateBytes,
  concatBytes,
  decodeText,
  NdfileError,
  numberType,
  type Shape,
  sizeOf,
  VARIABLE_STRING,
  writeUnsigned,
} from '@ndfile/core'
import { withPages } from '../../io/pages'
import { storedVariable } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import { MESSAGES } from './disk/object-header'
import type { H5Object } from './file'
import { mayBeGarbled } from './file'
import { ordinaryAttribute, ordinaryAttributes } from './header-attributes'
import { decodeItems, type Pointees, sequencesOf } from './items'
import { unreadable } from './numbers'
import { contains, ENUM_ORDER_REPORT, type H5Type } from './types'
import type { Handle } from './wasm/connection'
import { Stall } from './wasm/library'

/** Attributes in the order that the file gives; `null` for one with a null dataspace. */
export type RawAttributes = Map<string, VariableNode | null>

export async function readAttributes(
  object: H5Object,
  wanted = (_name: string): boolean => true,
): Promise<RawAttributes> {
  const { file, path } = object
  const all = await withPages(() => ordinaryAttributes(object, wanted))
  if (all) return all
  const attributes: RawAttributes = new Map()
  const names: string[] = await file.connection.use(({ call }) =>
    call((module, id) => module.get_attribute_names(id, path)),
  )
  // The library lists none at all, and reports nothing, where it cannot parse one.
  if (names.length < object.header.all(MESSAGES.attribute).length)
    file.scope.warn(`the attributes of ${path} are left out: one of them is damaged`)
  for (const name of names.filter(wanted)) {
    try {
      const ordinary = await withPages(() => ordinaryAttribute(object, name))
      attributes.set(
        name,
        ordinary ?? (await file.connection.use((handle) => readAttribute(handle, object, name))),
      )
    } catch (error) {
      if (!(error instanceof NdfileError) || (error.code !== 'unsupported' && error.code !== 'corrupt'))
        throw error
      if (error.cause instanceof Stall) throw error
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
  const type = file.types.learn(header.attributeType(name), meta).delivered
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
