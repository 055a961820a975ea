/**
 * Version 7.3 is HDF5 with its axes reversed. `MATLAB_class` tells what each object is; cells and struct
 * arrays hold references to objects in the group `#refs#`.
 */

import {
  type Attributes,
  complexType,
  isNumber,
  type NumberDType,
  type Shape,
  sizeOf,
  squeezed,
} from '@ndfile/core'
import { once } from '../../../base/once'
import type { Scope } from '../../../base/scope'
import type { ByteSource } from '../../../base/source'
import type { OpenOptions } from '../../../ops/options'
import { readArray, toNumbers } from '../../../ops/read'
import { transposed } from '../../../ops/reorder'
import { withUnitAxes } from '../../../ops/reshape'
import { sliced } from '../../../ops/slice'
import { plainAttributes } from '../../../tree/attributes'
import type { GroupNode, VariableNode } from '../../../tree/nodes'
import { childPath } from '../../../tree/nodes'
import { metadataOf, openDataset, readAddresses } from '../../hdf5/dataset'
import { H5File, type H5Object } from '../../hdf5/file'
import { describeObject } from '../../hdf5/read'
import { repeatedType } from '../../hdf5/restore'
import { datasetNode } from '../../hdf5/variable'
import { objectPresenter } from '../mcos/objects'
import { asClass } from '../numbers'
import { rootNode } from '../to-tree'
import {
  damaged,
  EMPTY,
  emptyVariable,
  type MatSparse,
  type MatStruct,
  type MatValue,
  type MatVariable,
  NUMERIC_CLASSES,
} from '../value'
import { readFieldNames } from './field-names'

const DTYPES = new Map<string, NumberDType>(
  Object.entries({ ...NUMERIC_CLASSES, 'canonical empty': 'float64' }),
)

/** The values of `MATLAB_object_decode`. */
export const DECODE = { function: 1, oldStyle: 2, classdef: 3 }

export async function open(source: ByteSource, options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const file = await H5File.open(source, options, scope)
  async function list(): Promise<MatVariable[]> {
    const variables: MatVariable[] = []
    for (const name of (await file.names(await file.object('/'))).filter((name) => !name.startsWith('#'))) {
      const described = describe(file, `/${name}`)
      const global = await described.then(
        ({ attrs }) => Number(attrs.MATLAB_global) === 1,
        () => false,
      )
      variables.push({ name, global, open: async () => readValue(await described) })
    }
    return variables
  }
  const objectCells = async (): Promise<MatValue> => readUntyped(await describe(file, '/#subsystem#/MCOS'))
  return rootNode(list, objectPresenter(objectCells, 'little', scope))
}

interface Described {
  readonly object: H5Object
  readonly attrs: Attributes
}

export async function describe(file: H5File, path: string): Promise<Described> {
  return withAttributes(await file.object(path))
}

async function withAttributes(object: H5Object): Promise<Described> {
  const { attrs } = await describeObject(object, (name) => name.startsWith('MATLAB_'))
  return { object, attrs: plainAttributes(attrs) }
}

export async function readValue(described: Described): Promise<MatValue> {
  const { object, attrs } = described
  const className = String(attrs.MATLAB_class ?? '')
  const decode = Number(attrs.MATLAB_object_decode ?? 0)
  if (decode === DECODE.oldStyle) return readStruct(described, className)
  if (decode !== 0 || className === 'function_handle') {
    const system = className === 'function_handle' ? 'function' : 'MCOS'
    return { kind: 'opaque', system, className, content: once(() => readUntyped(described)) }
  }
  if (className === 'struct') return readStruct(described)
  if (object.kind === 'group' && 'MATLAB_sparse' in attrs)
    return readSparse(described, DTYPES.get(className) ?? 'float64')
  const dtype = className === 'char' ? 'uint16' : DTYPES.get(className)
  if (object.kind !== 'dataset' || !dtype) return readUntyped(described)

  const variable = isEmpty(described)
    ? emptyVariable(dtype, await readEmptyDims(object))
    : await readVariable(object)
  if (className === 'char') return { kind: 'char', codes: variable }
  return { kind: 'numeric', variable: dtype === 'bool' ? asClass(variable, dtype) : variable }
}

/** Goes by what the object is, where its class does not say. */
async function readUntyped(described: Described): Promise<MatValue> {
  const { object } = described
  if (object.kind === 'group') return readStruct(described)
  if (isEmpty(described)) return { kind: 'cell', dims: await readEmptyDims(object), item: async () => EMPTY }
  const references = await readReferences(object)
  return references
    ? { kind: 'cell', ...references }
    : { kind: 'numeric', variable: await readVariable(object) }
}

function isEmpty({ object, attrs }: Described): boolean {
  return object.kind === 'dataset' && Number(attrs.MATLAB_empty ?? 0) !== 0
}

async function readVector(object: H5Object): Promise<VariableNode> {
  const node = await datasetNode(await openDataset(object, await metadataOf(object)))
  const part = node.kind === 'array' && repeatedType(node.type, 2)
  const variable = part && isNumber(part) ? { ...node, type: complexType(part) } : node
  if (variable.kind === 'array' && isNumber(variable.type)) return variable
  throw damaged(`${object.path} should hold numbers`)
}

function dimsOf(shape: Shape): Shape {
  return [...shape.toReversed(), 1, 1].slice(0, Math.max(shape.length, 2))
}

async function readVariable(object: H5Object): Promise<VariableNode> {
  const stored = await readVector(object)
  return stored.shape.length < 2 ? withUnitAxes(transposed(stored), dimsOf(stored.shape)) : transposed(stored)
}

/** An empty array is stored as its dimensions. So is a struct without fields, though it has elements. */
async function readEmptyDims(object: H5Object, mayHaveElements = false): Promise<Shape> {
  const dims = Array.from(toNumbers(await readArray(await readVector(object))))
  if (dims.length < 2 || (sizeOf(dims) > 0 && !mayHaveElements))
    throw damaged(`an empty array has the dimensions ${dims.join('×')}`)
  return dims
}

interface References {
  readonly dims: Shape
  item(index: number): Promise<MatValue>
}

async function readReferences(object: H5Object): Promise<References | undefined> {
  const meta = await metadataOf(object)
  if (meta.ref_type !== 'object') return undefined
  const { file } = object
  const addresses = once(async () => readAddresses(await openDataset(object, meta)))
  async function item(index: number): Promise<MatValue> {
    const address = (await addresses())[index]
    const target = await file.referenced(address)
    if (!target && address !== 0) throw damaged(`its reference ${index} leads nowhere`)
    return target ? readValue(await withAttributes(target)) : EMPTY
  }
  return { dims: dimsOf(meta.shape ?? [0]), item }
}

async function readStruct(described: Described, className?: string): Promise<MatStruct> {
  const { object, attrs } = described
  const listed = await readFieldNames(object.file, attrs)
  if (object.kind === 'dataset') {
    return {
      kind: 'struct',
      dims: await readEmptyDims(object, true),
      fields: listed,
      className,
      item: async () => EMPTY,
    }
  }
  const names = new Set(await object.file.names(object))
  const fields = [...new Set([...listed.filter((name) => names.has(name)), ...names])]
  const member = (field: number): Promise<Described> =>
    describe(object.file, childPath(object.path, fields[field]))

  // In a struct array, each field is a dataset without a class, with a reference for each element.
  const first = fields.length > 0 ? await member(0) : undefined
  const shared =
    first?.object.kind === 'dataset' && !('MATLAB_class' in first.attrs)
      ? await readReferences(first.object)
      : undefined
  if (!shared)
    return {
      kind: 'struct',
      dims: [1, 1],
      fields,
      className,
      item: async (_, field) => readValue(await member(field)),
    }
  const columns = fields.map((_, field) => once(async () => readReferences((await member(field)).object)))
  async function item(index: number, field: number): Promise<MatValue> {
    const column = await columns[field]()
    if (column && index < sizeOf(column.dims)) return column.item(index)
    throw damaged(`its field "${fields[field]}" lacks element ${index}`)
  }
  return { kind: 'struct', dims: shared.dims, fields, className, item }
}

/** `jc` points into `ir` and `data`, which a matrix of zeros lacks. The attribute has the number of rows. */
async function readSparse({ object, attrs }: Described, dtype: NumberDType): Promise<MatSparse> {
  const names = await object.file.names(object)
  async function part(name: string, absent: NumberDType): Promise<VariableNode> {
    if (!names.includes(name)) return emptyVariable(absent, [0])
    const vector = await readVector(await object.file.object(childPath(object.path, name)))
    if (squeezed(vector.shape).length > 1)
      throw damaged(`the part "${name}" of a sparse matrix is not a vector`)
    return withUnitAxes(transposed(vector), [sizeOf(vector.shape)])
  }
  const [indptr, indices, data] = [
    await part('jc', 'uint64'),
    await part('ir', 'uint64'),
    await part('data', dtype),
  ]
  const count = indptr.shape[0] > 0 ? Number((await readArray(sliced(indptr, -1))).get()) : Number.NaN
  if (!(count >= 0 && count <= Math.min(indices.shape[0], data.shape[0])))
    throw damaged(`its pointers count ${count} values, and it has ${data.shape[0]}`)
  const used = (vector: VariableNode): VariableNode => sliced(vector, `:${count}`)
  const dims = [Number(attrs.MATLAB_sparse), indptr.shape[0] - 1]
  return {
    kind: 'sparse',
    dims,
    indptr,
    indices: used(indices),
    data: used(dtype === 'bool' ? asClass(data, dtype) : data),
  }
}
