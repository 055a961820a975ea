/** Derived types. An array member is column-major in a file, and row-major in a record. */
import {
  allocateBytes,
  copyStrided,
  type DataType,
  layoutMatters,
  packedStrides,
  storedBytes,
} from '@ndfile/core'
import type { VariableNode } from '../../../tree/nodes'

/** A type as the file has it, and with its logicals as booleans. Both have the shapes of members reversed. */
export interface Types {
  readonly stored: DataType
  readonly presented: DataType
}

export function withMembersReversed(type: DataType): DataType {
  if (type.dtype !== 'record') return type
  const fields = type.fields.map((field) => ({
    ...field,
    shape: field.shape.toReversed(),
    type: withMembersReversed(field.type),
  }))
  return { ...type, fields }
}

function hasMatrix(type: DataType): boolean {
  return (
    type.dtype === 'record' &&
    type.fields.some((field) => layoutMatters(field.shape) || hasMatrix(field.type))
  )
}

/** The same values, with the axes of each member in reverse. */
export function membersTransposed(variable: VariableNode): VariableNode {
  const type = withMembersReversed(variable.type)
  if (!hasMatrix(type) || type.itemSize === 0) return { ...variable, type }
  return {
    ...variable,
    type,
    async read(region) {
      const source = storedBytes(await variable.read(region))
      const target = allocateBytes(source.length)
      const copy = (item: DataType, offset: number, shape: number[], from: number[], to: number[]): void => {
        if (item.dtype !== 'record') {
          copyStrided(
            { data: target, offset, stride: to },
            { data: source, offset, stride: from },
            shape,
            item.itemSize,
          )
          return
        }
        for (const field of item.fields) {
          const strides = (layout: 'C' | 'F'): number[] =>
            packedStrides(field.shape, layout, field.type.itemSize)
          copy(
            field.type,
            offset + field.offset,
            [...shape, ...field.shape],
            [...from, ...strides('C')],
            [...to, ...strides('F')],
          )
        }
      }
      copy(variable.type, 0, [source.length / type.itemSize], [type.itemSize], [type.itemSize])
      return target
    },
  }
}
