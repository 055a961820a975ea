/** What a .mat file can hold, and a fitted tree as MATLAB's values. */

import {
  isComplex,
  isNumber,
  isTime,
  longDoubleOf,
  numberType,
  packedData,
  type Shape,
  storedAsOf,
} from '@ndfile/core'
import { once } from '../../base/once'
import type { Scope } from '../../base/scope'
import type { EncodeOptions } from '../../ops/options'
import { readArray } from '../../ops/read'
import { withUnitAxes } from '../../ops/reshape'
import type { Capacity, FittedGroup, FittedNode } from '../../ops/writer'
import { plainValue } from '../../tree/attributes'
import { listNames } from '../../tree/names'
import type { VariableNode } from '../../tree/nodes'
import { charValue, codesOf, isUtf32 } from './chars'
import { goesAsCell, needsSurrogates, textFitter } from './text'
import { CLASS_ATTRIBUTE, GLOBAL_ATTRIBUTE } from './to-tree'
import { damaged, EMPTY, type MatSparse, type MatStruct, type MatValue, type MatVariable } from './value'

const LONGEST_NAME = 63

/** As `matlab.lang.makeValidName` does: a letter, then letters, digits and underscores. */
function validName(name: string): string {
  return name.replace(/\W/gu, '_').replace(/^(?![A-Za-z])/, 'x')
}

export const capacity: Capacity = {
  structure: 'tree',
  layout: { only: 'F' },
  byteOrder: 'little',
  encodings: ['utf-16'],
  recordsAsGroups: true,
  compresses: true,
  keepsSparse: true,
  sparseType: (type) =>
    type.dtype === 'bool' ? type : numberType(isComplex(type) ? 'complex128' : 'float64'),
  textCells: true,
  fitText: textFitter('mat5'),
  nearestType(type) {
    if (isTime(type)) return numberType('int64')
    if (!isNumber(type)) return undefined
    if (type.dtype === 'float16') return numberType('float32')
    return longDoubleOf(type) || storedAsOf(type) === 'float16' ? numberType(type.dtype) : type
  },
  holdsAttribute: (name, _value, _owner, path) =>
    name === GLOBAL_ATTRIBUTE ? /^[^/]+$/.test(path) : name === CLASS_ATTRIBUTE,
  names: { valid: validName, maxLength: LONGEST_NAME },
}

export function variablesOf(root: FittedGroup, options: EncodeOptions, scope: Scope): MatVariable[] {
  const classes = [...new Set(lostClasses(root))]
  if (classes.length > 0)
    scope.warn(
      `only MATLAB writes these classes, so they become plain structs, cells, chars and numbers: ${listNames(classes)}`,
    )
  return Array.from(root.children, ([name, node]) => ({
    name,
    global: Boolean(node.attrs[GLOBAL_ATTRIBUTE]),
    open: async () => toValue(node, options, scope),
  }))
}

function* lostClasses(node: FittedNode): Generator<string> {
  const className = node.attrs[CLASS_ATTRIBUTE]
  if (className !== undefined && (node.kind === 'array' || node.className === undefined))
    yield String(plainValue(className))
  if (node.kind !== 'array') for (const child of node.children.values()) yield* lostClasses(child)
}

function textCell(strings: VariableNode): MatValue {
  const texts = once(async () => packedData((await readArray(strings)).astype('string'), 'F'))
  async function item(index: number): Promise<MatValue> {
    const text = (await texts())[index]
    return charValue(text, isUtf32(strings) && needsSurrogates(text) ? 'uint32' : 'uint16')
  }
  return { kind: 'cell', dims: dimsOf(strings.shape), item }
}

/** A scalar is 1×1, and a vector is a row. */
function dimsOf(shape: Shape): Shape {
  return [1, 1, ...shape].slice(Math.min(shape.length, 2))
}

function toValue(node: FittedNode, options: EncodeOptions, scope: Scope): MatValue {
  if (node.kind === 'array') {
    if (node.type.dtype === 'string')
      return goesAsCell(node, options) ? textCell(node) : { kind: 'char', codes: codesOf(node, scope) }
    return {
      kind: 'numeric',
      variable: node.shape.length < 2 ? withUnitAxes(node, dimsOf(node.shape)) : node,
    }
  }
  if (node.kind === 'sparse') return toSparse(node)
  if (node.kind === 'group') return toStruct([node], [1, 1], node, options, scope)
  const items = [...node.children.values()]
  const dims = dimsOf(node.shape ?? [items.length])
  const structs = items.filter((item): item is FittedGroup => item.kind === 'group')
  if (node.fields && structs.length === items.length) return toStruct(structs, dims, node, options, scope)
  return { kind: 'cell', dims, item: async (index) => toValue(items[index], options, scope) }
}

function toStruct(
  elements: readonly FittedGroup[],
  dims: Shape,
  { className, fields: declared = [] }: FittedGroup,
  options: EncodeOptions,
  scope: Scope,
): MatStruct {
  // A field that was left out of some elements is empty in those.
  const fields =
    elements.length > 0 ? [...new Set(elements.flatMap((element) => [...element.children.keys()]))] : declared
  async function item(index: number, field: number): Promise<MatValue> {
    const child = elements[index].children.get(fields[field])
    return child ? toValue(child, options, scope) : EMPTY
  }
  return { kind: 'struct', dims, fields, className, item }
}

function toSparse({ shape = [], children }: FittedGroup): MatSparse {
  function part(name: string): VariableNode {
    const node = children.get(name)
    if (node?.kind === 'array' && isNumber(node.type) && node.shape.length === 1) return node
    throw damaged(`a sparse matrix lacks its vector "${name}"`)
  }
  return { kind: 'sparse', dims: shape, data: part('data'), indices: part('indices'), indptr: part('indptr') }
}
