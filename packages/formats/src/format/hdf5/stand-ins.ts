/** Describes our types to h5wasm, with an exact stand-in and a hint for each one that it cannot write. */
import {
  type DataType,
  describeType,
  type Field,
  isComplex,
  isFloat,
  isInteger,
  isTime,
  mapLeafTypes,
  NdfileError,
  numberType,
  partType,
  refuseLoss,
  sizeOf,
} from '@ndfile/core'
import { cast } from '../../ops/cast'
import { withInnerAxes } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import { type TypeHint, telling } from './hints'
import { CLASSES, type TypeDescription } from './wasm/module'

const CHARACTER_SETS = { ascii: 0, utf8: 1 }
const POINTER_SIZE = 4

export interface StandIn {
  readonly variable: VariableNode
  readonly description: TypeDescription
  readonly hint: TypeHint
}

export function standIn(source: VariableNode): StandIn {
  const hint = hintFor(source.type)
  const widened = mapLeafTypes(source.type, (leaf) =>
    leaf.dtype === 'float16' ? numberType('float32') : leaf,
  )
  const variable =
    source.type.dtype === 'opaque'
      ? withInnerAxes({ ...source, type: numberType('uint8') }, [source.type.itemSize])
      : cast(source, widened, { onLoss: refuseLoss })
  return { variable, description: describe(variable.type), hint }
}

function hintFor(type: DataType): TypeHint {
  if (type.dtype === 'record') {
    const hintForField = (field: Field): TypeHint => ({
      ...hintFor(field.type),
      ...(field.shape.length > 0 && { shape: [...field.shape] }),
    })
    // Unmarked, these two would be read back as one complex number.
    const dtype = type.fields.map(({ name }) => name).join() === 'r,i' ? 'record' : undefined
    return { dtype, fields: telling(type.fields.map((field) => [field.name, hintForField(field)])) }
  }
  if (type.dtype === 'bool' || type.dtype === 'float16' || type.dtype === 'opaque')
    return { dtype: type.dtype }
  if (isTime(type)) return { dtype: describeType(type) }
  if (isComplex(type) && isInteger(partType(type))) return { dtype: 'complex' }
  if (!('labels' in type && type.labels)) return {}
  return {
    labels: Object.fromEntries(Object.entries(type.labels).map(([name, value]) => [name, String(value)])),
  }
}

export function describe(type: DataType, complexNames = ['r', 'i']): TypeDescription {
  const { itemSize: size } = type
  if (type.dtype === 'string') {
    // h5wasm pads fixed UTF-8 with spaces, so fixed text goes under the ASCII label, as h5py's `S` does.
    return type.variableLength
      ? { type: CLASSES.string, size: POINTER_SIZE, vlen: true, cset: CHARACTER_SETS.utf8 }
      : { type: CLASSES.string, size, cset: CHARACTER_SETS.ascii }
  }
  if (type.dtype === 'record') {
    return compound(
      size,
      type.fields.map(({ name, offset, type: member, shape }) => ({
        ...(shape.length > 0 ? repeated(describe(member), numbered(sizeOf(shape))) : describe(member)),
        name,
        offset,
      })),
    )
  }
  if (type.dtype === 'opaque') return repeated(describe(numberType('uint8')), numbered(size))
  if (isComplex(type)) return repeated(describe(partType(type)), complexNames)
  if (isFloat(type)) return { type: CLASSES.float, size }
  return { type: CLASSES.integer, size, signed: type.dtype.startsWith('int') || isTime(type) }
}

/** A type has to fit in one header message of 64 KiB. */
const MOST_MEMBERS = 2000

function numbered(count: number): string[] {
  if (count <= MOST_MEMBERS) return Array.from({ length: count }, (_, i) => String(i))
  throw new NdfileError(
    'unsupported',
    `a field of ${count} elements is too large for an HDF5 record; the limit is ${MOST_MEMBERS}. Save it as an array of its own.`,
  )
}

function repeated(element: TypeDescription, names: readonly string[]): TypeDescription {
  return compound(
    element.size * names.length,
    names.map((name, i) => ({ ...element, name, offset: i * element.size })),
  )
}

function compound(
  size: number,
  members: NonNullable<TypeDescription['compound_type']>['members'],
): TypeDescription {
  return { type: CLASSES.compound, size, compound_type: { nmembers: members.length, members } }
}
