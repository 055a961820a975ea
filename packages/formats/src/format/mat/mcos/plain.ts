/** Reads the small plain values that describe an object, refusing any that is not of the expected kind. */
import { isComplex, NdfileError, packedData, type Shape, sizeOf } from '@ndfile/core'
import { readArray } from '../../../ops/read'
import type { VariableNode } from '../../../tree/nodes'
import { stringsOf } from '../chars'
import { EMPTY, type MatStruct, type MatValue } from '../value'

/** The encoding is undocumented, so a surprise may be damage or a later release; either way nothing is guessed. */
export function unknown(problem: string): NdfileError {
  return new NdfileError('unsupported', problem)
}

/** The properties of an object, or the fields of a struct. */
export class Fields extends Map<string, () => Promise<MatValue>> {
  static of(value: MatValue): Fields {
    if (isEmpty(value)) return new Fields()
    if (value.kind !== 'struct' || sizeOf(value.dims) > 1)
      throw unknown(`a ${value.kind} value stands for a struct`)
    return new Fields(value.fields.map((name, field) => [name, () => value.item(0, field)]))
  }

  /** What was never set is `[]`. */
  async value(name: string): Promise<MatValue> {
    return (await this.get(name)?.()) ?? EMPTY
  }

  async struct(name: string): Promise<Fields> {
    return Fields.of(await this.value(name))
  }

  async number(name: string): Promise<number | undefined> {
    return (await numbersOf(await this.value(name))).at(0)
  }

  async text(name: string): Promise<string> {
    return textOf(await this.value(name))
  }

  async texts(name: string): Promise<string[]> {
    const texts: string[] = []
    for (const item of await itemsOf(await this.value(name))) texts.push(await textOf(item))
    return texts
  }

  asStruct(): MatStruct {
    const fields = [...this.keys()]
    return { kind: 'struct', dims: [1, 1], fields, item: (_, field) => this.value(fields[field]) }
  }
}

export function dimsOf(value: MatValue): Shape {
  if (value.kind === 'numeric') return value.variable.shape
  if (value.kind === 'char') return value.codes.shape
  return value.kind === 'opaque' ? [1, 1] : value.dims
}

export function isEmpty(value: MatValue): boolean {
  return sizeOf(dimsOf(value)) === 0
}

export function variableOf(value: MatValue): VariableNode {
  if (value.kind === 'numeric') return value.variable
  throw unknown(`a ${value.kind} value stands for numbers`)
}

/** In column-major order; complex numbers as pairs. */
export async function numbersOf(value: MatValue): Promise<Float64Array> {
  const variable = variableOf(value)
  const array = await readArray(variable)
  return isComplex(variable.type)
    ? packedData(array.astype('complex128'), 'F')
    : packedData(array.astype('float64'), 'F')
}

/** Whether it is a row of characters, or `''`. */
export function isText(value: MatValue): boolean {
  return value.kind === 'char' && (isEmpty(value) || sizeOf(value.codes.shape) === value.codes.shape[1])
}

export async function textOf(value: MatValue): Promise<string> {
  if (isEmpty(value)) return ''
  if (value.kind === 'char' && isText(value)) return String((await readArray(stringsOf(value.codes))).get())
  throw unknown(`a ${value.kind} value stands for text`)
}

export async function itemsOf(value: MatValue): Promise<MatValue[]> {
  if (isEmpty(value)) return []
  if (value.kind !== 'cell') throw unknown(`a ${value.kind} value stands for a cell array`)
  const items: MatValue[] = []
  for (let index = 0; index < sizeOf(value.dims); index++) items.push(await value.item(index))
  return items
}
