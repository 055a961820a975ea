/** Our descriptions in H5Web's terms. */
import {
  type Attribute,
  type ChildEntity,
  type DType,
  DTypeClass,
  EntityKind,
  type NumericType,
  type ProvidedEntity,
  type Shape,
  ShapeClass,
} from '@h5web/app'
import type { CellType, Description } from '../protocol'

const UNKNOWN: DType = { class: DTypeClass.Unknown }

function numericType(dtype: string): NumericType {
  const size = Number(dtype.replace(/\D/g, ''))
  return dtype.startsWith('float')
    ? { class: DTypeClass.Float, size, endianness: undefined }
    : { class: DTypeClass.Integer, size, signed: !dtype.startsWith('u'), endianness: undefined }
}

function typeOf(type: CellType): DType {
  if ('columns' in type)
    return {
      class: DTypeClass.Compound,
      fields: new Map(type.columns.map(([name, one]) => [name, typeOf(one)])),
    }
  const { dtype, labels, characters } = type
  if (dtype === 'string')
    return { class: DTypeClass.String, charSet: undefined, strPad: undefined, length: characters }
  if (dtype === 'bool') return { class: DTypeClass.Bool, base: numericType('uint8') }
  if (dtype === 'complex64' || dtype === 'complex128') {
    const part = numericType(dtype === 'complex64' ? 'float32' : 'float64')
    return { class: DTypeClass.Complex, realType: part, imagType: part }
  }
  return labels ? { class: DTypeClass.Enum, base: numericType(dtype), mapping: labels } : numericType(dtype)
}

function shapeOf(dims: number[]): Shape {
  return dims.length > 0 ? { class: ShapeClass.Array, dims } : { class: ShapeClass.Scalar, dims: [] }
}

function attributeOf(name: string, value: unknown): Attribute {
  const items = [value].flat()
  const isAll = (kind: string): boolean => items.every((item) => typeof item === kind)
  // H5Web would hide every value beyond a fill value, and the worker has already made NaN of those that equal it.
  const isNumeric = isAll('number') && name !== '_FillValue'
  const type = isAll('string') ? typeOf({ dtype: 'string' }) : isNumeric ? numericType('float64') : UNKNOWN
  return { name, type, shape: shapeOf(Array.isArray(value) ? [value.length] : []) }
}

/** With the two by which H5Web knows a picture, and what to show for a group. */
export function attributesOf({ attrs, content, whole }: Description): Record<string, unknown> {
  const isPicture = typeof content === 'object' && content.isPicture
  return { ...(isPicture && { CLASS: 'IMAGE' }), ...(whole && { default: whole }), ...attrs }
}

export function childPath(parent: string, name: string): string {
  return `${parent === '/' ? '' : parent}/${name}`
}

function childOf(description: Description, path: string): ChildEntity {
  const { name, content } = description
  const attributes = Object.entries(attributesOf(description)).map(([key, value]) => attributeOf(key, value))
  const entity = { name, path, attributes }
  if (!content) return { ...entity, kind: EntityKind.Group }
  if (content === 'unreadable')
    return { ...entity, kind: EntityKind.Dataset, shape: shapeOf([]), type: UNKNOWN }
  const { shape, type } = content
  return { ...entity, kind: EntityKind.Dataset, shape: shapeOf(shape), type: typeOf(type) }
}

export function entityOf(description: Description, path: string): ProvidedEntity {
  const entity = childOf(description, path)
  if (entity.kind !== EntityKind.Group) return entity
  const children = (description.children ?? []).map((child) => childOf(child, childPath(path, child.name)))
  return { ...entity, children }
}
