/**
 * Where a file keeps its classdef objects: one cell array, with the links first, a cell for each property's
 * value, and last the default properties of each class. Elsewhere an object is only a reference into it.
 */
import { type ByteOrder, createArray, type Shape, sizeOf, storedBytes } from '@ndfile/core'
import { readArray } from '../../../ops/read'
import { arrayVariable } from '../../../tree/from-values'
import { wholeRegion } from '../../../tree/region'
import { charValue } from '../chars'
import type { MatCell, MatValue } from '../value'
import { Links, type PropertyLink } from './links'
import { Fields, isEmpty, numbersOf, unknown, variableOf } from './plain'

/** Starts every reference, and tags every enumeration. */
export const MARK = 0xdd000000

export interface Reference {
  readonly dims: Shape
  readonly ids: readonly number[]
  readonly classId: number
}

/** A reference is a uint32 column: the mark, a rank, the dimensions, an id for each element, and a class. */
export async function asReference(value: MatValue): Promise<Reference | undefined> {
  if (value.kind !== 'numeric') return undefined
  const { type, shape } = value.variable
  if (type.dtype !== 'uint32' || shape[0] < 5 || sizeOf(shape) !== shape[0]) return undefined
  const first = await readArray(value.variable, undefined, wholeRegion(shape.map(() => 1)))
  if (first.data[0] !== MARK) return undefined
  const words = Array.from(await numbersOf(value))
  const dims = words.slice(2, 2 + words[1])
  const ids = words.slice(2 + words[1], -1)
  return dims.length >= 2 && ids.length === sizeOf(dims)
    ? { dims, ids, classId: words[words.length - 1] }
    : undefined
}

export interface MatObject {
  readonly className: string
  readonly properties: Fields
}

export class Subsystem {
  readonly links: Links
  readonly #cells: MatCell

  private constructor(links: Links, cells: MatCell) {
    this.links = links
    this.#cells = cells
  }

  static async open(cells: MatValue, byteOrder: ByteOrder): Promise<Subsystem> {
    if (cells.kind !== 'cell' || isEmpty(cells)) throw unknown('the file has no table of objects')
    const links = variableOf(await cells.item(0))
    return new Subsystem(new Links(storedBytes(await links.read(wholeRegion(links.shape))), byteOrder), cells)
  }

  async object(id: number): Promise<MatObject> {
    const { className, classId, saved, properties: own, added } = this.links.object(id)
    const properties = saved ? new Fields() : await this.#defaults(classId)
    for (const [name, read] of this.#fields(own)) properties.set(name, read)
    for (const described of added) {
      const description = this.#fields(this.links.object(described).properties)
      properties.set(await description.text('DynamicName_'), () => description.value('DynamicValue_'))
    }
    // What `saveobj` returns is kept under one name.
    const result = saved ? await properties.value('any') : undefined
    const isStruct = result?.kind === 'struct' && sizeOf(result.dims) === 1
    return { className, properties: isStruct ? Fields.of(result) : properties }
  }

  /** The one object that a value refers to. */
  async objectAt(value: MatValue): Promise<MatObject> {
    const reference = await asReference(value.kind === 'opaque' ? await value.content() : value)
    if (reference?.ids.length !== 1) throw unknown(`a ${value.kind} value stands for an object`)
    return this.object(reference.ids[0])
  }

  #fields(links: readonly PropertyLink[]): Fields {
    return new Fields(links.map((link) => [link.name, () => this.#value(link)]))
  }

  async #value(link: PropertyLink): Promise<MatValue> {
    if ('text' in link) return charValue(link.text)
    if ('cell' in link) return itemOf(this.#cells, link.cell)
    const dtype = link.number > 1 ? 'uint32' : 'bool'
    return { kind: 'numeric', variable: arrayVariable(createArray([[link.number]], { dtype }), 'F') }
  }

  /** A property that still has its default value is not saved with the object. */
  async #defaults(classId: number): Promise<Fields> {
    return Fields.of(await itemOf(await this.#cells.item(sizeOf(this.#cells.dims) - 1), classId))
  }
}

function itemOf(cells: MatValue, index: number): Promise<MatValue> {
  if (cells.kind === 'cell' && index < sizeOf(cells.dims)) return cells.item(index)
  throw unknown(`the table of objects lacks cell ${index}`)
}
