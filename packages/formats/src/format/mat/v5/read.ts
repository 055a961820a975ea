import { Cursor, checkLimit, hasMagic, NdfileError, option } from '@ndfile/core'
import { once } from '../../../base/once'
import type { Scope } from '../../../base/scope'
import { type ByteSource, readBytes, readUpTo, truncated, windowOf } from '../../../base/source'
import { Inflater, inflatePrefix, type Prefix } from '../../../io/inflate'
import { spool } from '../../../io/spool'
import { reportTail } from '../../../io/tail'
import { bytesOfVariable } from '../../../ops/blocks'
import type { OpenOptions } from '../../../ops/options'
import type { GroupNode, VariableNode } from '../../../tree/nodes'
import { HEADER_SIZE, SUBSYSTEM_AT } from '../file-header'
import { objectPresenter } from '../mcos/objects'
import { Fields, unknown, variableOf } from '../mcos/plain'
import { rootNode } from '../to-tree'
import { damaged, type MatValue, type MatVariable } from '../value'
import { FLAGS, TAG_SIZE, TYPES } from './codes'
import { type Element, ElementReader, fileStream, parseTag, type Stream } from './elements'
import { readMatrix, readMatrixHeader } from './matrix'

export async function open(source: ByteSource, _options: OpenOptions, scope: Scope): Promise<GroupNode> {
  const header = await readBytes(source, 0, HEADER_SIZE, 'the header')
  if (!hasMagic(header, 'IM', 126) && !hasMagic(header, 'MI', 126)) {
    throw new NdfileError(
      'unknown-format',
      `not a level 5 .mat file: its header does not end in IM or MI. Leave out ${option('from')} to have the version detected.`,
    )
  }
  const byteOrder = hasMagic(header, 'IM', 126) ? 'little' : 'big'
  const subsystemAt = Number(new Cursor(header, byteOrder, SUBSYSTEM_AT).bigUint(8))
  const stream = fileStream(source, header, byteOrder)
  const file = new ElementChain(stream)
  const scan = once(() => file.scan(HEADER_SIZE, scope))
  async function objectCells(): Promise<MatValue> {
    const subsystem = (await scan()).variables.find(({ offset }) => offset === subsystemAt)
    if (!subsystem) throw unknown('the file has no table of objects')
    return readObjectCells(variableOf(await subsystem.open()), stream, scope)
  }
  return rootNode(
    async () => (await scan()).variables.filter(({ offset, name }) => offset !== subsystemAt && name !== ''),
    objectPresenter(objectCells, byteOrder, scope),
  )
}

/** The subsystem's bytes are a file in small: 8 bytes of header, then a struct with a field for each kind of object. */
async function readObjectCells(bytes: VariableNode, file: Stream, scope: Scope): Promise<MatValue> {
  // Objects are read in any order, which a compressed stream is slow at.
  const source = await spool(bytesOfVariable(bytes), scope)
  const stream = { ...file, source, compressed: bytes.compression !== undefined }
  const systems = await readMatrix(
    stream,
    await new ElementReader(stream, 8, source.size).next('its objects'),
  )
  const wrapper = await Fields.of(systems).value('MCOS')
  return wrapper.kind === 'opaque' ? wrapper.content() : wrapper
}

export interface Scan {
  readonly variables: (MatVariable & { readonly offset: number })[]
  /** Where the last whole element ends. */
  readonly end: number
}

/** About what a prefix takes in memory beside its bytes. */
const PREFIX_BYTES = 1024

/** The top level of a file: matrices, each of which may be compressed. */
export class ElementChain {
  readonly #file: Stream
  readonly #inflater = new Inflater()

  constructor(file: Stream) {
    this.#file = file
  }

  async scan(start: number, scope: Scope): Promise<Scan> {
    const { source } = this.#file
    const variables: Scan['variables'] = []
    let offset = start
    while (offset < source.size) {
      const tag = await readUpTo(source, offset, TAG_SIZE)
      const element = tag.length === TAG_SIZE ? parseTag(tag, offset, this.#file) : undefined
      const known = element?.type === TYPES.matrix || element?.type === TYPES.compressed
      if (element && known && element.start + element.size <= source.size) {
        checkLimit(
          'variables',
          variables.push({ offset, ...(await this.#describe(element, variables.length, scope)) }),
        )
        offset = element.type === TYPES.compressed ? element.start + element.size : element.next
        continue
      }
      if (element && !known) {
        if (variables.length === 0)
          throw damaged(`expected a variable at byte ${offset}, found an element of type ${element.type}`)
        reportTail(scope, source, offset, 'not part of any variable')
        break
      }
      const name =
        element &&
        (await this.#nameOf({ ...element, size: source.size - element.start }).catch(() => undefined))
      const what = name ? `the variable "${name}"` : 'a variable'
      if (variables.length === 0) throw truncated(what, TAG_SIZE + (element?.size ?? 0), source.size - offset)
      reportTail(scope, source, offset, `${what} that was cut short`)
      break
    }
    return { variables, end: offset }
  }

  /** A variable whose very name is unreadable is still listed, so that it does not block the others. */
  async #describe(element: Element, index: number, scope: Scope): Promise<MatVariable> {
    try {
      const prefix = await this.#prefixOf(element)
      const [stream, matrix] = this.#unwrap(element, prefix)
      const { name, flags } = await readMatrixHeader(
        new ElementReader(stream, matrix.start, matrix.start + matrix.size),
      )
      const afresh = (): Promise<Prefix | undefined> => this.#prefixOf(element)
      const again = prefix
        ? scope.recent.handOver(prefix, prefix.bytes.length + PREFIX_BYTES, afresh)
        : afresh
      return {
        name,
        global: (flags & FLAGS.global) !== 0,
        open: async () => readMatrix(...this.#unwrap(element, await again())),
      }
    } catch (error) {
      if (!(error instanceof NdfileError) || error.code === 'io') throw error
      return { name: `variable_${index + 1}`, global: false, open: () => Promise.reject(error) }
    }
  }

  async #nameOf(element: Element): Promise<string> {
    const [stream, matrix] = this.#unwrap(element, await this.#prefixOf(element), true)
    return (await readMatrixHeader(new ElementReader(stream, matrix.start, matrix.start + matrix.size))).name
  }

  /** Nothing for an element that is not compressed. */
  async #prefixOf({ type, start, size }: Element): Promise<Prefix | undefined> {
    return type === TYPES.compressed
      ? inflatePrefix(windowOf(this.#file.source, start, size), 'zlib')
      : undefined
  }

  #unwrap(element: Element, prefix: Prefix | undefined, cutShort = false): [Stream, Element] {
    if (!prefix) return [this.#file, element]
    const compressed = windowOf(this.#file.source, element.start, element.size)
    if (prefix.bytes.length < TAG_SIZE) throw damaged('its compressed data is empty')
    const matrix = parseTag(prefix.bytes, 0, this.#file)
    const size = cutShort ? prefix.bytes.length : matrix.start + matrix.size
    return [
      {
        ...this.#file,
        source: this.#inflater.open(compressed, 'zlib', size, cutShort ? { ...prefix, whole: true } : prefix),
        compressed: true,
      },
      { ...matrix, size: size - matrix.start },
    ]
  }
}
