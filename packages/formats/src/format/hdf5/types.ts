/** Maps HDF5's types onto ours. */
import {
  type ByteOrder,
  complexType,
  copyOf,
  type DataType,
  fromNumpyCode,
  isFloat,
  isInteger,
  numberType,
  opaqueType,
  type Shape,
  sameType,
  stringType,
} from '@ndfile/core'
import type { TypeDetails } from './disk/datatype'
import { type Conversion, floatConversion, integerConversion, unreadable } from './numbers'
import { CLASSES, type Metadata } from './wasm/module'

export interface Member {
  readonly name: string
  readonly offset: number
  readonly type: H5Type
}

/** `size` and offsets are those of the library's memory, where text and sequences are pointers. */
export type H5Type = { readonly size: number } & (
  | ({ readonly kind: 'value' } & Conversion)
  | { readonly kind: 'text' }
  | { readonly kind: 'reference'; readonly region: boolean }
  | { readonly kind: 'sequence'; readonly base: H5Type }
  | { readonly kind: 'array'; readonly base: H5Type; readonly shape: Shape }
  | { readonly kind: 'compound'; readonly members: readonly Member[] }
)

export function contains(type: H5Type, ...kinds: H5Type['kind'][]): boolean {
  if (kinds.includes(type.kind)) return true
  if (type.kind === 'compound') return type.members.some((member) => contains(member.type, ...kinds))
  return 'base' in type && contains(type.base, ...kinds)
}

/** The type as it is on disk. */
export function storedType(meta: Metadata, details: TypeDetails | undefined): H5Type {
  return mapType(meta, details, { swapping: false })
}

/**
 * The type of what h5wasm reads. It turns a wholly big-endian type little-endian, member by member as they are listed,
 * but gives up at the first member that is an enumeration. One inside an array or a sequence does not stop it, and
 * keeps its bytes too. A type of mixed orders is left alone.
 */
export function deliveredType(meta: Metadata, details: TypeDetails | undefined): H5Type {
  return mapType(meta, details, { swapping: !hasLittleEndian(meta) })
}

/** The report that the library makes when it gives up so. */
export const ENUM_ORDER_REPORT = /H5Tset_order/

/** If so, the library delivers every number in the order that it is stored in. */
export function hasLittleEndian(meta: Metadata): boolean {
  const inner = meta.compound_type?.members ?? [meta.array_type ?? meta.vlen_type ?? []].flat()
  return meta.littleEndian || inner.some(hasLittleEndian)
}

function mapType(
  meta: Metadata,
  details: TypeDetails | undefined,
  state: { swapping: boolean },
  wrapped = false,
): H5Type {
  const { size } = meta
  if (meta.type === CLASSES.enum && !wrapped) state.swapping = false
  const isSwapped = state.swapping && meta.type !== CLASSES.enum
  const order: ByteOrder = meta.littleEndian || isSwapped ? 'little' : 'big'
  const value = (conversion: Conversion): H5Type => ({ kind: 'value', size, ...conversion })

  if (meta.array_type)
    return {
      kind: 'array',
      size,
      shape: meta.array_type.shape ?? [],
      base: mapType(meta.array_type, details?.base, state, true),
    }
  if (meta.vlen_type)
    return { kind: 'sequence', size, base: mapType(meta.vlen_type, details?.base, state, true) }
  if (meta.compound_type) {
    const mapped = meta.compound_type.members.map((member) => ({
      name: member.name,
      offset: member.offset,
      type: mapType(member, details?.members?.get(member.name), state),
    }))
    const complex = complexOf(mapped, size)
    return complex ? value({ type: complex }) : { kind: 'compound', size, members: mapped }
  }
  switch (meta.type) {
    case CLASSES.integer:
      return value(integerConversion(size, meta.signed, order, details))
    case CLASSES.bitfield:
      return value(integerConversion(size, false, order, details))
    case CLASSES.enum:
      return value(enumConversion(meta, order, details))
    case CLASSES.float:
      return value(floatConversion(size, order, details?.float))
    case CLASSES.complex: {
      const part = floatConversion(size / 2, order, details?.base?.float)
      const { convert } = part
      return value({
        type: complexType(part.type),
        convert: convert && ((bytes, count) => convert(bytes, 2 * count)),
      })
    }
    case CLASSES.string:
      return meta.vlen ? { kind: 'text', size } : value(stringConversion(size, meta.strpad))
    case CLASSES.opaque: {
      // h5py tags the NumPy types that HDF5 lacks, such as datetime64.
      const tagged = fromNumpyCode(/^NUMPY:(.*)/.exec(details?.tag ?? '')?.[1] ?? '')
      return value({ type: tagged?.itemSize === size ? tagged : opaqueType(size) })
    }
    case CLASSES.reference:
      if (meta.ref_type === 'object' || size === REGION_REFERENCE_SIZE)
        return { kind: 'reference', size, region: meta.ref_type !== 'object' }
      throw unreadable('it holds the revised references of HDF5 1.12, which h5wasm cannot follow.')
    default:
      throw unreadable(
        `its type is of class ${meta.type === CLASSES.time ? 'time' : meta.type}, which HDF5 itself cannot convert.`,
      )
  }
}

const REGION_REFERENCE_SIZE = 12

/** h5py's convention: two like floats called `r` and `i`. */
function complexOf(members: readonly Member[], size: number): DataType | undefined {
  const [real, imaginary] = members.map(({ type }) =>
    type.kind === 'value' && !type.convert ? type.type : undefined,
  )
  if (!real || !imaginary || members.map(({ name }) => name).join() !== 'r,i' || !sameType(real, imaginary))
    return undefined
  const adjacent = members[0].offset === 0 && size === 2 * real.itemSize
  return adjacent && isFloat(real) && real.dtype !== 'float16' ? complexType(real) : undefined
}

function enumConversion(meta: Metadata, order: ByteOrder, details: TypeDetails | undefined): Conversion {
  const { type, convert } = integerConversion(meta.size, meta.signed, order, details)
  // h5wasm's own labels are cut to 32 bits.
  const labels = details?.labels ?? Object.entries(meta.enum_type?.members ?? {})
  const isBool =
    meta.size === 1 &&
    labels
      .map((label) => label.join('='))
      .sort()
      .join() === 'FALSE=0,TRUE=1'
  if (isBool || !isInteger(type)) return { type: numberType('bool') }
  const toValue = type.itemSize === 8 ? BigInt : Number
  return {
    type: { ...type, labels: Object.fromEntries(labels.map(([name, label]) => [name, toValue(label)])) },
    convert,
  }
}

const PADDING = { nulTerminated: 0, nuls: 1, spaces: 2 }
const SPACE = 0x20

/** Our fixed-width text is padded with NULs. After a terminator, HDF5's may hold anything. */
function stringConversion(size: number, padding: number | undefined): Conversion {
  const type = stringType('utf-8', size)
  if (padding === PADDING.nuls) return { type }
  return {
    type,
    convert(bytes) {
      const result = copyOf(bytes)
      for (let start = 0; start < result.length; start += size) {
        let end = padding === PADDING.spaces ? start + size : start
        if (padding === PADDING.spaces) while (end > start && result[end - 1] === SPACE) end--
        else while (end < start + size && result[end] !== 0) end++
        result.fill(0, end, start + size)
      }
      return result
    },
  }
}
