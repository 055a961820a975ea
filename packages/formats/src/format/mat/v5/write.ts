import {
  bytesOf,
  concatBytes,
  encodeLatin1,
  encodeUtf8,
  NdfileError,
  numberType,
  refuseLoss,
  roundUp,
  type Shape,
  sizeOf,
} from '@ndfile/core'
import { platform } from '#platform'
import type { Scope } from '../../../base/scope'
import type { ByteSink } from '../../../base/sink'
import { bytesOfVariable } from '../../../ops/blocks'
import { cast } from '../../../ops/cast'
import { compressionLevel, type EncodeOptions } from '../../../ops/options'
import type { FittedGroup } from '../../../ops/writer'
import { byteLengthOf } from '../../../storage/strided'
import type { VariableNode } from '../../../tree/nodes'
import { fileHeader } from '../file-header'
import { variablesOf } from '../from-tree'
import { partsOf } from '../numbers'
import type { MatValue } from '../value'
import { CLASSES, codeOf, FLAGS, NUMERIC_CLASSES, STORAGE, TAG_SIZE, TYPES } from './codes'

export { capacity } from '../from-tree'
export const seeks = true

/** A variable laid out in order: headers as bytes, and data still unread. Every size is known from these. */
export interface PlannedVariable {
  readonly name: string
  readonly parts: readonly (Uint8Array | VariableNode)[]
  readonly size: number
  readonly longestAxis: number
}

const words = (...values: number[]): Uint8Array => bytesOf(Uint32Array.from(values))

class Planner {
  readonly parts: (Uint8Array | VariableNode)[] = []
  size = 0
  longestAxis = 0

  #add(part: Uint8Array | VariableNode): void {
    const length = part instanceof Uint8Array ? part.length : byteLengthOf(part)
    if (length > 0) this.parts.push(part)
    this.size += length
  }

  #element(type: number, data: Uint8Array | VariableNode): void {
    const length = data instanceof Uint8Array ? data.length : byteLengthOf(data)
    // Some readers insist on the short form where MATLAB uses it.
    this.#add(length > 0 && length <= 4 ? words(type | (length << 16)) : words(type, length))
    this.#add(data)
    this.#add(new Uint8Array(roundUp(this.size, 8) - this.size))
  }

  #numbers(variable: VariableNode): void {
    for (const part of partsOf(variable)) this.#element(codeOf(STORAGE, storageOf(part)), part)
  }

  #header(flags: number, dims: Shape, name: string, nonzeros = 0): void {
    this.longestAxis = Math.max(this.longestAxis, ...dims)
    this.#element(TYPES.uint32, words(flags, nonzeros))
    this.#element(TYPES.int32, words(...dims))
    this.#element(TYPES.int8, encodeLatin1(name))
  }

  async matrix(value: MatValue, name = '', flags = 0): Promise<void> {
    const tag = words(TYPES.matrix, 0)
    this.#add(tag)
    const start = this.size
    await this.#contents(value, name, flags)
    tag.set(words(this.size - start), 4)
  }

  async #contents(value: MatValue, name: string, flags: number): Promise<void> {
    if (value.kind === 'numeric') {
      const { variable } = value
      this.#header(
        flags | flagsOf(variable) | codeOf(NUMERIC_CLASSES, storageOf(partsOf(variable)[0])),
        variable.shape,
        name,
      )
      this.#numbers(variable)
    } else if (value.kind === 'char') {
      this.#header(flags | CLASSES.char, value.codes.shape, name)
      this.#element(value.codes.type.itemSize === 4 ? TYPES.utf32 : TYPES.utf16, value.codes)
    } else if (value.kind === 'sparse') {
      // MATLAB needs room for at least one value.
      this.#header(
        flags | flagsOf(value.data) | CLASSES.sparse,
        value.dims,
        name,
        Math.max(value.data.shape[0], 1),
      )
      for (const part of [value.indices, value.indptr])
        this.#numbers(cast(part, numberType('int32'), { onLoss: refuseLoss }))
      this.#numbers(value.data)
    } else if (value.kind === 'cell') {
      this.#header(flags | CLASSES.cell, value.dims, name)
      for (let index = 0; index < sizeOf(value.dims); index++) await this.matrix(await value.item(index))
    } else if (value.kind === 'struct') {
      const { dims, fields, className } = value
      this.#header(flags | (className === undefined ? CLASSES.struct : CLASSES.object), dims, name)
      if (className !== undefined) this.#element(TYPES.int8, encodeUtf8(className))
      const nameLength = fields.reduce((longest, field) => Math.max(longest, field.length), 0) + 1
      this.#element(TYPES.int32, words(nameLength))
      this.#element(TYPES.int8, encodeLatin1(fields.map((field) => field.padEnd(nameLength, '\0')).join('')))
      for (let index = 0; index < sizeOf(dims); index++) {
        for (const field of fields.keys()) await this.matrix(await value.item(index, field))
      }
    }
  }
}

function storageOf({ type }: VariableNode): string {
  return type.dtype === 'bool' ? 'uint8' : type.dtype
}

function flagsOf({ type }: VariableNode): number {
  return type.dtype === 'bool' ? FLAGS.logical : type.dtype.startsWith('complex') ? FLAGS.complex : 0
}

export async function planVariables(
  root: FittedGroup,
  options: EncodeOptions,
  scope: Scope,
): Promise<PlannedVariable[]> {
  const planned: PlannedVariable[] = []
  for (const { name, global, open } of variablesOf(root, options, scope)) {
    const planner = new Planner()
    await planner.matrix(await open(), name, global ? FLAGS.global : 0)
    planned.push({ name, parts: planner.parts, size: planner.size, longestAxis: planner.longestAxis })
  }
  return planned
}

/** MATLAB reads sizes and dimensions as signed 32-bit numbers. */
const LIMIT = 2 ** 31

export function tooLarge(variable: VariableNode): string | undefined {
  return Math.max(byteLengthOf(variable), ...variable.shape) >= LIMIT
    ? 'level 5 holds no array of 2 GiB or more. Write mat73 instead.'
    : undefined
}

export function sizeProblem(variables: readonly PlannedVariable[]): string | undefined {
  const large = variables.find(({ size, longestAxis }) => size >= LIMIT || longestAxis >= LIMIT)
  return (
    large &&
    `"${large.name}" is too large for level 5, whose limit is 2 GiB for a variable and 2^31 for a dimension`
  )
}

async function* bytesOfParts(parts: PlannedVariable['parts']): AsyncGenerator<Uint8Array> {
  const headers: Uint8Array[] = []
  for (const part of parts) {
    if (part instanceof Uint8Array) {
      headers.push(part)
      continue
    }
    yield concatBytes(headers.splice(0))
    yield* bytesOfVariable(part)
  }
  yield concatBytes(headers)
}

/** Until its size is known, a compressed element claims more than any file has, so a torn one shows as torn. */
const UNFINISHED = 0xffffffff

export async function writeVariables(
  variables: readonly PlannedVariable[],
  sink: ByteSink,
  options: EncodeOptions,
): Promise<void> {
  const level = compressionLevel(options)
  if (sink.position === 0) await sink.write(fileHeader('5.0'))
  for (const { parts } of variables) {
    if (level === undefined) {
      await sink.writeAll(bytesOfParts(parts))
      continue
    }
    const start = sink.position
    await sink.write(words(TYPES.compressed, UNFINISHED))
    await sink.writeAll(platform.deflate(bytesOfParts(parts), 'zlib', level))
    await sink.patch(start + 4, words(sink.position - start - TAG_SIZE))
  }
}

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const variables = await planVariables(root, options, scope)
  const problem = sizeProblem(variables)
  if (problem) throw new NdfileError('limit', `${problem}. Write mat73 instead.`)
  await writeVariables(variables, sink, options)
}
