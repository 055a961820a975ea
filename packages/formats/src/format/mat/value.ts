/**
 * MATLAB's values, whatever the version of the file. Each reader gives these and each writer takes them,
 * so the mapping to and from our tree is written once. Arrays are column-major, with at least two axes.
 */
import { NdfileError, type NumberDType, numberType, option, type Shape } from '@ndfile/core'
import type { LoadItems, VariableNode } from '../../tree/nodes'

export type MatValue = MatNumeric | MatChar | MatSparse | MatCell | MatStruct | MatOpaque

export interface MatNumeric {
  readonly kind: 'numeric'
  /** Of MATLAB's class; `bool` for logical. */
  readonly variable: VariableNode
}

export interface MatChar {
  readonly kind: 'char'
  /** Code units: UTF-16, or from other writers, bytes or UTF-32. */
  readonly codes: VariableNode
}

export interface MatSparse {
  readonly kind: 'sparse'
  readonly dims: Shape
  /** Each has one axis. */
  readonly data: VariableNode
  readonly indices: VariableNode
  readonly indptr: VariableNode
}

export interface MatCell {
  readonly kind: 'cell'
  readonly dims: Shape
  item(index: number): Promise<MatValue>
  readonly loadItems?: LoadItems
}

export interface MatStruct {
  readonly kind: 'struct'
  readonly dims: Shape
  readonly fields: readonly string[]
  /** Of an old-style object. */
  readonly className?: string
  item(index: number, field: number): Promise<MatValue>
  readonly loadItems?: LoadItems
}

/** A function handle, or an object whose contents are in the file's subsystem. */
export interface MatOpaque {
  readonly kind: 'opaque'
  readonly className: string
  /** `MCOS` for classdef objects; otherwise `function`, `java` and the like. */
  readonly system: string
  content(): Promise<MatValue>
}

export interface MatVariable {
  readonly name: string
  readonly global: boolean
  open(): Promise<MatValue>
}

export const NUMERIC_CLASSES = {
  double: 'float64',
  single: 'float32',
  int8: 'int8',
  uint8: 'uint8',
  int16: 'int16',
  uint16: 'uint16',
  int32: 'int32',
  uint32: 'uint32',
  int64: 'int64',
  uint64: 'uint64',
  logical: 'bool',
} as const satisfies Record<string, NumberDType>

export function emptyVariable(dtype: NumberDType, shape: Shape): VariableNode {
  return {
    kind: 'array',
    type: numberType(dtype),
    shape,
    layout: 'F',
    attrs: {},
    read: async () => new Uint8Array(0),
  }
}

/** `[]`, which also stands wherever a cell or a field has not been set. */
export const EMPTY: MatNumeric = { kind: 'numeric', variable: emptyVariable('float64', [0, 0]) }

export function damaged(problem: string): NdfileError {
  return new NdfileError(
    'corrupt',
    `${problem}. The file is damaged: restore it from a good copy, or read its other variables with ${option('var')}.`,
  )
}
