/** Turns what the library has read into our elements, following its pointers while they are valid. */
import {
  allocateBytes,
  allocateStrings,
  type DataType,
  encodeStrings,
  type Field,
  fieldSize,
  opaqueType,
  packedRecordType,
  readField,
  recordType,
  refuseLoss,
  type Shape,
  type Stored,
  sizeOf,
  stringType,
  textWidth,
  Utf8Batch,
  VARIABLE_STRING,
  viewOf,
  writeField,
} from '@ndfile/core'
import { damaged } from './disk/disk'
import { contains, type H5Type, type Member } from './types'

/** What pointers and references lead to. */
export interface Pointees {
  /** The library's whole memory, as it is now. */
  heap(): Uint8Array
  pathOf(reference: Uint8Array, region: boolean): string
}

export interface Items {
  readonly type: DataType
  /** The axes that an array type adds to each element. */
  readonly inner: Shape
  readonly stored: Stored
}

/** For any type without sequences. Text inside records is as wide as the longest string among these items. */
export function decodeItems(type: H5Type, bytes: Uint8Array, count: number, pointees: Pointees): Items {
  const texts = (stored: string[]): Items => ({ type: VARIABLE_STRING, inner: [], stored })
  switch (type.kind) {
    case 'value':
      return { type: type.type, inner: [], stored: type.convert?.(bytes, count) ?? bytes }
    case 'text': {
      const [pointers, heap] = [viewOf(bytes), pointees.heap()]
      const batch = new Utf8Batch(allocateStrings(count))
      for (let i = 0; i < count; i++) {
        const pointer = pointers.getUint32(i * type.size, true)
        batch.addTerminated(heap, pointer, pointer === 0 ? 0 : heap.length)
      }
      return texts(batch.finish())
    }
    case 'reference':
      return texts(
        Array.from({ length: count }, (_, i) =>
          pointees.pathOf(bytes.subarray(i * type.size, (i + 1) * type.size), type.region),
        ),
      )
    case 'array': {
      const items = decodeItems(type.base, bytes, count * sizeOf(type.shape), pointees)
      return { ...items, inner: [...type.shape, ...items.inner] }
    }
    case 'compound':
      return decodeRecords(type, bytes, count, pointees)
    case 'sequence':
      throw new TypeError('a sequence is a list, not an element')
  }
}

/** One member of each of the compounds, side by side. */
export function memberBytes(bytes: Uint8Array, size: number, { name, offset, type }: Member): Uint8Array {
  const field = { name, offset, type: opaqueType(type.size), shape: [] }
  if (offset + type.size > size) throw damaged(`the member "${name}" ends beyond its compound`)
  return readField(bytes, recordType([], size), field, bytes.length / size)
}

export function needsDecoding(type: H5Type): boolean {
  if (type.kind === 'compound') return type.members.some((member) => needsDecoding(member.type))
  return type.kind === 'array'
    ? needsDecoding(type.base)
    : type.kind !== 'value' || type.convert !== undefined
}

function decodeRecords(
  type: H5Type & { kind: 'compound' },
  bytes: Uint8Array,
  count: number,
  pointees: Pointees,
): Items {
  const asIs = !needsDecoding(type)
  const columns = type.members.map((member) => {
    const [part, length] = asIs ? [bytes.subarray(0, 0), 0] : [memberBytes(bytes, type.size, member), count]
    const { type: fieldType, inner, stored } = decodeItems(member.type, part, length, pointees)
    const field: Field = { name: member.name, offset: member.offset, type: fieldType, shape: inner }
    if (!Array.isArray(stored)) return { field, stored }
    const text = stringType('utf-8', Math.max(textWidth(stored, 'utf-8'), 1))
    return { field: { ...field, type: text }, stored: encodeStrings(stored, text, refuseLoss) }
  })
  const fields = columns.map(({ field }) => field)
  const inPlace =
    !contains(type, 'text', 'reference') &&
    fields.every((field, i) => fieldSize(field) === type.members[i].type.size)
  const record = inPlace ? recordType(fields, type.size) : packedRecordType(fields)
  if (asIs) return { type: record, inner: [], stored: bytes }

  const stored = allocateBytes(count * record.itemSize)
  for (const [i, field] of record.fields.entries()) writeField(stored, record, field, columns[i].stored)
  return { type: record, inner: [], stored }
}

/** The elements of each sequence. In the library's memory, a sequence is a length and a pointer. */
export function sequencesOf(
  base: H5Type,
  bytes: Uint8Array,
  pointees: Pointees,
): { bytes: Uint8Array; count: number }[] {
  const view = viewOf(bytes)
  return Array.from({ length: bytes.length / 8 }, (_, i) => {
    const [count, pointer] = [view.getUint32(8 * i, true), view.getUint32(8 * i + 4, true)]
    return { count, bytes: pointees.heap().slice(pointer, pointer + count * base.size) }
  })
}

const NOTHING: Pointees = { heap: () => new Uint8Array(0), pathOf: () => '' }

/** What the items of a type would be, without any of them. */
export function emptyItems(type: H5Type): Items {
  return decodeItems(type, new Uint8Array(0), 0, NOTHING)
}

/** For a type that holds no pointers or references. */
export function decodePlain(type: H5Type, bytes: Uint8Array, count: number): Items {
  return decodeItems(type, bytes, count, NOTHING)
}
