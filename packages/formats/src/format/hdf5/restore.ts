/** Gives stored data the type that its hint tells. A hint that does not fit what is stored is ignored. */

import {
  complexType,
  type DataType,
  type Field,
  fromNumpyCode,
  isComplex,
  isInteger,
  isTime,
  numberType,
  opaqueType,
  packedRecordType,
  partType,
  refuseLoss,
  sameType,
  sizeOf,
} from '@ndfile/core'
import { cast } from '../../ops/cast'
import { foldLastAxis, withInnerAxes } from '../../storage/in-memory'
import type { VariableNode } from '../../tree/nodes'
import { hintNamed, type TypeHint } from './hints'

/** `view` describes the same bytes as the stored type; `original` may then take a cast. */
interface Restored {
  view: DataType
  original: DataType
}

export function restoreVariable(variable: VariableNode, hint: TypeHint = {}): VariableNode {
  const { type, shape } = variable
  const width = shape.at(-1)
  if (hint.dtype === 'opaque' && type.dtype === 'uint8' && width !== undefined)
    return foldLastAxis(variable, opaqueType(width))
  const { view, original } = restoreType(type, hint)
  return cast({ ...variable, type: view }, original, { onLoss: refuseLoss, onRounding: refuseLoss })
}

/** The reverse, for rows that are to be added to a dataset of `type`. */
export function asStored(rows: VariableNode, type: DataType, hint: TypeHint = {}): VariableNode {
  if (rows.type.dtype === 'opaque' && type.dtype === 'uint8')
    return withInnerAxes({ ...rows, type }, [rows.type.itemSize])
  return cast(rows, restoreType(type, hint).view, { onLoss: refuseLoss })
}

function restoreType(type: DataType, { dtype, labels, fields }: TypeHint): Restored {
  const as = (view: DataType): Restored => ({ view, original: view })
  if (dtype === 'bool' && type.dtype === 'uint8') return as(numberType('bool'))
  if (dtype === 'float16' && type.dtype === 'float32') return { view: type, original: numberType('float16') }
  const time = fromNumpyCode(dtype?.replace('datetime64', 'M8').replace('timedelta64', 'm8') ?? '')
  if (time && isTime(time) && type.dtype === 'int64') return as({ ...time, byteOrder: type.byteOrder })
  if (labels && isInteger(type) && Object.values(labels).every((value) => /^-?\d+$/.test(value))) {
    const toValue = type.itemSize === 8 ? BigInt : Number
    return as({
      ...type,
      labels: Object.fromEntries(Object.entries(labels).map(([name, value]) => [name, toValue(value)])),
    })
  }
  if (dtype === 'record' && isComplex(type)) {
    return restoreType(
      packedRecordType(['r', 'i'].map((name) => ({ name, type: partType(type), shape: [] }))),
      { fields },
    )
  }
  if (type.dtype !== 'record') return as(type)
  if (dtype === 'opaque') return as(opaqueType(type.itemSize))
  const part = dtype === 'complex' && repeatedType(type, 2)
  if (part && isInteger(part)) return as(complexType(part))
  if (!fields) return as(type)

  const restored = type.fields.map((field) => restoreField(field, hintNamed(fields, field.name)))
  const view = { ...type, fields: restored.map(({ field, view }) => ({ ...field, type: view })) }
  if (restored.every(({ view, original }) => view === original)) return as(view)
  return {
    view,
    original: packedRecordType(restored.map(({ field, original }) => ({ ...field, type: original }))),
  }
}

function restoreField(field: Field, hint: TypeHint): Restored & { field: Field } {
  const element = hint.shape && repeatedType(field.type, sizeOf(hint.shape))
  if (element && hint.shape) return { field: { ...field, shape: hint.shape }, ...restoreType(element, hint) }
  return { field, ...restoreType(field.type, hint) }
}

/** The type that a record holds `count` times over, with no gaps. */
export function repeatedType(type: DataType, count: number): DataType | undefined {
  if (type.dtype !== 'record' || type.fields.length !== count || count === 0) return undefined
  const [{ type: first }] = type.fields
  const uniform = type.fields.every(
    (field, i) =>
      sameType(field.type, first) && field.offset === i * first.itemSize && field.shape.length === 0,
  )
  return uniform && type.itemSize === count * first.itemSize ? first : undefined
}
