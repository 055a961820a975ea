/** Lays a matrix out in order: headers as bytes, and data still unread. Every size is known from these. */
import {
  bytesOf,
  encodeLatin1,
  encodeUtf8,
  numberType,
  refuseLoss,
  roundUp,
  type Shape,
  sizeOf,
} from '@ndfile/core'
import { cast } from '../../../ops/cast'
import { byteLengthOf } from '../../../storage/strided'
import type { VariableNode } from '../../../tree/nodes'
import { partsOf } from '../numbers'
import type { MatValue } from '../value'
import { CLASSES, codeOf, FLAGS, NUMERIC_CLASSES, STORAGE, TYPES } from './codes'

export type Part = Uint8Array | VariableNode

export const words = (...values: number[]): Uint8Array => bytesOf(new Uint32Array(values))

export function lengthOf(part: Part): number {
  return part instanceof Uint8Array ? part.length : byteLengthOf(part)
}

const PADDING = Array.from({ length: 8 }, (_, length) => new Uint8Array(length))

function element(type: number, data: Part): Part[] {
  const length = lengthOf(data)
  // Some readers insist on the short form where MATLAB uses it.
  const tag = length > 0 && length <= 4 ? words(type | (length << 16)) : words(type, length)
  const size = tag.length + length
  return length > 0 ? [tag, data, PADDING[roundUp(size, 8) - size]] : [tag]
}

function numbers(variable: VariableNode): Part[] {
  return partsOf(variable).flatMap((part) => element(codeOf(STORAGE, storageOf(part)), part))
}

function storageOf({ type }: VariableNode): string {
  return type.dtype === 'bool' ? 'uint8' : type.dtype
}

function flagsOf({ type }: VariableNode): number {
  return type.dtype === 'bool' ? FLAGS.logical : type.dtype.startsWith('complex') ? FLAGS.complex : 0
}

export function dimsOf(value: MatValue): Shape {
  if (value.kind === 'numeric') return value.variable.shape
  return value.kind === 'char' ? value.codes.shape : value.kind === 'opaque' ? [] : value.dims
}

/** What comes between the tag of a matrix and the matrices inside it. */
export function ownParts(value: MatValue, name = '', flags = 0): Part[] {
  const header = (kind: number, nonzeros = 0): Part[] => [
    ...element(TYPES.uint32, words(flags | kind, nonzeros)),
    ...element(TYPES.int32, words(...dimsOf(value))),
    ...element(TYPES.int8, encodeLatin1(name)),
  ]
  switch (value.kind) {
    case 'numeric': {
      const { variable } = value
      const kind = flagsOf(variable) | codeOf(NUMERIC_CLASSES, storageOf(partsOf(variable)[0]))
      return [...header(kind), ...numbers(variable)]
    }
    case 'char':
      return [
        ...header(CLASSES.char),
        ...element(value.codes.type.itemSize === 4 ? TYPES.utf32 : TYPES.utf16, value.codes),
      ]
    case 'sparse': {
      const { data, indices, indptr } = value
      const places = [indices, indptr].map((part) => cast(part, numberType('int32'), { onLoss: refuseLoss }))
      // MATLAB needs room for at least one value.
      return [
        ...header(flagsOf(data) | CLASSES.sparse, Math.max(data.shape[0], 1)),
        ...[...places, data].flatMap(numbers),
      ]
    }
    case 'cell':
      return header(CLASSES.cell)
    case 'struct': {
      const { fields, className } = value
      const nameLength = fields.reduce((longest, field) => Math.max(longest, field.length), 0) + 1
      return [
        ...header(className === undefined ? CLASSES.struct : CLASSES.object),
        ...(className === undefined ? [] : element(TYPES.int8, encodeUtf8(className))),
        ...element(TYPES.int32, words(nameLength)),
        ...element(TYPES.int8, encodeLatin1(fields.map((field) => field.padEnd(nameLength, '\0')).join(''))),
      ]
    }
    case 'opaque':
      return []
  }
}

export function* matricesIn(value: MatValue): Generator<Promise<MatValue>> {
  for (let index = 0; index < sizeOf(dimsOf(value)) && 'item' in value; index++) {
    if (value.kind === 'cell') yield value.item(index)
    else for (const field of value.fields.keys()) yield value.item(index, field)
  }
}
