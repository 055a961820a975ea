/** Adapts one array to a format: its type, its text, its byte order and its layout. */
import {
  type DataType,
  describeType,
  fieldSize,
  leafTypes,
  mapLeafTypes,
  type OnLoss,
  packedRecordType,
  sameType,
  VARIABLE_STRING,
  withByteOrder,
} from '@ndfile/core'
import type { Scope } from '../base/scope'
import type { VariableNode } from '../tree/nodes'
import { cast, lossListener, withFixedText } from './cast'
import type { EncodeOptions } from './options'
import { inLayout } from './reorder'
import type { Report } from './report'
import { someText } from './texts'
import type { Capacity } from './writer'

export interface Fitting {
  /** The format's name, for messages. */
  readonly format: string
  readonly capacity: Capacity
  readonly options: EncodeOptions
  readonly report: Pick<Report, 'add'>
  readonly scope: Scope
  /** Whether nodes keep their origins, for a writer that copies. */
  readonly keepsOrigins?: boolean
}

/** The first part of a type for which the format has nothing. */
export function missingType(type: DataType, capacity: Capacity): DataType | undefined {
  return leafTypes(type).find((leaf) =>
    leaf.dtype === 'string' ? capacity.encodings.length === 0 : !capacity.nearestType(leaf),
  )
}

/** Whether the format can describe this very type. */
export function fitsAsItIs(type: DataType, capacity: Capacity): boolean {
  const holds = (leaf: DataType): boolean =>
    leaf.dtype === 'string'
      ? capacity.encodings.includes(leaf.encoding)
      : sameType(capacity.nearestType(leaf) ?? VARIABLE_STRING, leaf)
  return leafTypes(type).every(holds) && sameType(inOffsetOrder(type), type)
}

function lossListenerFor(path: string, { options, scope }: Fitting): OnLoss {
  return lossListener(options.lossy, (message) => scope.warn(`${path}: ${message}`))
}

/** Nobody asked for this cast, so even rounding counts as a loss. */
function exactCast(variable: VariableNode, type: DataType, path: string, fitting: Fitting): VariableNode {
  const onLoss = lossListenerFor(path, fitting)
  return cast(variable, type, { onLoss, onRounding: onLoss })
}

export async function fitVariable(
  source: VariableNode,
  path: string,
  fitting: Fitting,
): Promise<VariableNode> {
  const { format, capacity, options, report, scope } = fitting
  const onLoss = lossListenerFor(path, fitting)
  const { type: own } = source
  const freesText =
    capacity.variableLengthText &&
    own.dtype === 'string' &&
    (own.variableLength || own.itemSize === 0 || !capacity.encodings.includes(own.encoding))
  const needsWidth =
    freesText && capacity.nulEndsText && (await someText(source, scope, (text) => text.includes('\0')))
  if (needsWidth)
    report.add(`${format} ends a string at a NUL, so text with one is written as fixed-length bytes`, path)
  const variable =
    freesText && !needsWidth
      ? cast(source, VARIABLE_STRING, { onLoss })
      : await withFixedText(source, capacity.encodings, scope, onLoss)

  const notes = new Set<string>()
  const nearest = mapLeafTypes(
    capacity.anyRecordLayout ? variable.type : inOffsetOrder(variable.type),
    (leaf) => {
      const type = leaf.dtype === 'string' ? leaf : (capacity.nearestType(leaf) ?? leaf)
      if (describeType(type) !== describeType(leaf))
        notes.add(`${format} has no ${describeType(leaf)}; written as ${describeType(type)}`)
      if ('labels' in leaf && !capacity.enumLabels)
        notes.add(`${format} has no enumerations; written as numbers without their labels`)
      return type
    },
  )
  for (const note of notes) report.add(note, path)
  const byteOrder = capacity.byteOrder ?? options.outByteOrder
  const type = byteOrder ? withByteOrder(nearest, byteOrder) : nearest

  const { layout } = capacity
  const wanted =
    layout && 'only' in layout ? layout.only : (options.outLayout ?? layout?.preferred ?? variable.layout)
  const typed = exactCast(variable, type, path, fitting)
  const text =
    type.dtype === 'string'
      ? await capacity.fitText?.(typed, options, (topic) => report.add(topic, path), scope)
      : undefined
  return capacity.readsInAnyOrder ? (text ?? typed) : inLayout(text ?? typed, wanted, scope)
}

export function fitSparseValues(values: VariableNode, path: string, fitting: Fitting): Promise<VariableNode> {
  const { format, capacity, report } = fitting
  const type = capacity.sparseType?.(values.type)
  if (!type || type.dtype === values.type.dtype) return fitVariable(values, path, fitting)
  report.add(`${format} has no sparse matrices of ${values.type.dtype}; written as ${type.dtype}`, path)
  return fitVariable(exactCast(values, type, path, fitting), path, fitting)
}

/** Repacks a record with bit fields, or whose fields overlap or are out of order, which few formats can describe. */
function inOffsetOrder(type: DataType): DataType {
  if (type.dtype !== 'record') return type
  const fields = type.fields.map((field) => ({ ...field, type: inOffsetOrder(field.type) }))
  const sound = fields.every(
    (field, i) =>
      !field.bits &&
      field.type.itemSize === type.fields[i].type.itemSize &&
      (i === 0 || field.offset >= fields[i - 1].offset + fieldSize(fields[i - 1])),
  )
  return sound ? { ...type, fields } : packedRecordType(fields)
}
