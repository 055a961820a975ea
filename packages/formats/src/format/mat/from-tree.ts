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
import { type FittedGroup, type FittedNode, nodesOf } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import { readArray } from '../../ops/read'
import { withUnitAxes } from '../../ops/reshape'
import type { Capacity } from '../../ops/writer'
import { plainValue } from '../../tree/attributes'
import { listNames } from '../../tree/names'
import type { VariableNode } from '../../tree/nodes'
import { charValue, codesOf, isUtf32 } from './chars'
import { goesAsCell, needsSurrogates, textFitter } from './text'
import { CLASS_ATTRIBUTE, GLOBAL_ATTRIBUTE } from './to-tree'
import { damaged, EMPTY, type MatSparse, type MatValue, type MatVariable } from './value'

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

export async function* variablesOf(
  root: FittedGroup,
  options: EncodeOptions,
  scope: Scope,
): AsyncGenerator<MatVariable> {
  const { children } = root
  const opener = (name: string) => async (): Promise<MatValue> =>
    toValue(await children.open(name), options, scope)
  const classes = new Set<string>()
  for await (const [name, variable] of children) {
    for await (const [, node] of nodesOf(variable)) {
      const className = node.attrs[CLASS_ATTRIBUTE]
      if (className !== undefined && (node.kind === 'array' || node.className === undefined))
        classes.add(String(plainValue(className)))
    }
    yield { name, global: Boolean(variable.attrs[GLOBAL_ATTRIBUTE]), open: opener(name) }
  }
  if (classes.size > 0)
    scope.warn(
      `only MATLAB writes these classes, so they become plain structs, cells, chars and numbers: ${listNames([...classes])}`,
    )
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

async function toValue(node: FittedNode, options: EncodeOptions, scope: Scope): Promise<MatValue> {
  if (node.kind === 'array') {
    if (node.type.dtype === 'string')
      return goesAsCell(node, options) ? textCell(node) : { kind: 'char', codes: codesOf(node, scope) }
    return {
      kind: 'numeric',
      variable: node.shape.length < 2 ? withUnitAxes(node, dimsOf(node.shape)) : node,
    }
  }
  if (node.kind === 'sparse') return toSparse(node)
  const { children, className } = node
  const names = children.names()
  async function memberOf(element: FittedNode, field: string): Promise<MatValue> {
    const isThere = element.kind !== 'array' && element.children.has(field)
    return isThere ? toValue(await element.children.open(field), options, scope) : EMPTY
  }
  if (node.kind === 'group')
    return {
      kind: 'struct',
      dims: [1, 1],
      fields: names,
      className,
      item: (_, field) => memberOf(node, names[field]),
    }
  const dims = dimsOf(node.shape ?? [names.length])
  const fields = await fieldsOf(node)
  const itemAt = (index: number): Promise<FittedNode> => children.open(names[index])
  if (!fields)
    return { kind: 'cell', dims, item: async (index) => toValue(await itemAt(index), options, scope) }
  return {
    kind: 'struct',
    dims,
    fields,
    className,
    item: async (index, field) => memberOf(await itemAt(index), fields[field]),
  }
}

/** Of a list that is still a struct array. A field that was left out of some elements is empty in those. */
async function fieldsOf({ fields: declared, children }: FittedGroup): Promise<readonly string[] | undefined> {
  if (!declared || children.size === 0) return declared
  const fields = new Set<string>()
  for await (const [, element] of children) {
    if (element.kind !== 'group') return undefined
    for (const name of element.children.names()) fields.add(name)
  }
  return [...fields]
}

async function toSparse({ shape = [], children }: FittedGroup): Promise<MatSparse> {
  async function part(name: string): Promise<VariableNode> {
    const node = children.has(name) ? await children.open(name) : undefined
    if (node?.kind === 'array' && isNumber(node.type) && node.shape.length === 1) return node
    throw damaged(`a sparse matrix lacks its vector "${name}"`)
  }
  return {
    kind: 'sparse',
    dims: shape,
    data: await part('data'),
    indices: await part('indices'),
    indptr: await part('indptr'),
  }
}
