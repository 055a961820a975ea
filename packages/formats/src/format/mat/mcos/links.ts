/**
 * The first cell of the subsystem says which class each object has, and which cells hold its properties.
 * It is 32-bit words: a version, a count of names, the offsets of eight regions, then the names, each
 * ending in NUL. Names, classes, objects and property blocks are all numbered from 1.
 */
import { type ByteOrder, decodeText, viewOf } from '@ndfile/core'
import { unknown } from './plain'

const VERSIONS = [2, 3, 4]
const NAMES_AT = 40
const REGIONS = { classes: 0, savedBlocks: 1, objects: 2, plainBlocks: 3, addedBlocks: 4 }
/** The cells before the first property: these links, and an empty one. */
const FIRST_PROPERTY_CELL = 2

export type PropertyLink = { name: string } & ({ cell: number } | { text: string } | { number: number })

export interface ObjectLinks {
  readonly className: string
  readonly classId: number
  /** Whether the properties are what the class's `saveobj` method gave. */
  readonly saved: boolean
  readonly properties: readonly PropertyLink[]
  /** The objects that describe what `addprop` added to this one. */
  readonly added: readonly number[]
}

export class Links {
  readonly #names: string[]
  readonly #classes: number[]
  readonly #objects: number[]
  readonly #savedBlocks: number[][]
  readonly #plainBlocks: number[][]
  readonly #addedBlocks: number[][]

  constructor(bytes: Uint8Array, byteOrder: ByteOrder) {
    if (bytes.length < NAMES_AT) throw unknown('the table of objects is cut short')
    const view = viewOf(bytes)
    const word = (at: number): number => view.getUint32(at, byteOrder === 'little')
    if (!VERSIONS.includes(word(0))) throw unknown(`the table of objects has version ${word(0)}`)
    function region(index: number): number[] {
      const [start, end] = [word(8 + 4 * index), word(12 + 4 * index)]
      if (start > end || end > bytes.length) throw unknown('the table of objects is cut short')
      return Array.from({ length: (end - start) >> 2 }, (_, i) => word(start + 4 * i))
    }
    this.#names = decodeText(bytes.subarray(NAMES_AT, word(8))).split('\0', word(4))
    this.#classes = region(REGIONS.classes)
    this.#objects = region(REGIONS.objects)
    this.#savedBlocks = blocksOf(region(REGIONS.savedBlocks), 3)
    this.#plainBlocks = blocksOf(region(REGIONS.plainBlocks), 3)
    this.#addedBlocks = blocksOf(region(REGIONS.addedBlocks), 1)
  }

  name(index: number): string {
    return found(this.#names[index - 1], `name ${index}`)
  }

  /** A class is four words: its namespace or 0, its name, and two that are unused. */
  className(id: number): string {
    const [namespace, name] = this.#classes.slice(4 * id, 4 * id + 2)
    return (namespace ? `${this.name(namespace)}.` : '') + this.name(found(name, `class ${id}`))
  }

  /** An object is six words: its class, two that are unused, and its block in each of three regions. */
  object(id: number): ObjectLinks {
    const [classId, , , saved, plain, added] = this.#objects.slice(6 * id, 6 * id + 6)
    found(added, `object ${id}`)
    const block = found(
      saved ? this.#savedBlocks[saved] : this.#plainBlocks[plain],
      `the properties of object ${id}`,
    )
    const properties = Array.from({ length: block.length / 3 }, (_, i) =>
      this.#property(block.slice(3 * i, 3 * i + 3)),
    )
    return {
      className: this.className(classId),
      classId,
      saved: saved !== 0,
      properties,
      added: this.#addedBlocks[added] ?? [],
    }
  }

  #property([nameIndex, kind, value]: number[]): PropertyLink {
    const name = this.name(nameIndex)
    if (kind === 0) return { name, text: this.name(value) }
    if (kind === 1) return { name, cell: FIRST_PROPERTY_CELL + value }
    if (kind === 2) return { name, number: value }
    throw unknown(`the property "${name}" is of kind ${kind}`)
  }
}

/** A block is a count and that many items of `width` words, padded to 8 bytes. Block 0 is empty. */
function blocksOf(words: readonly number[], width: number): number[][] {
  const blocks: number[][] = []
  for (let at = 0; at < words.length; at += at % 2) {
    const end = at + 1 + words[at] * width
    if (end > words.length) throw unknown('a list of properties is cut short')
    blocks.push(words.slice(at + 1, end))
    at = end
  }
  return blocks
}

function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw unknown(`the table of objects lacks ${what}`)
  return value
}
