import {
  type Attributes,
  axesOf,
  createArray,
  isNumber,
  longDoubleOf,
  NDArray,
  NdfileError,
  numberType,
  parseShape,
  storedAsOf,
} from '@ndfile/core'
import { at } from '../../base/locate'
import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { fitVariable, missingType } from '../../ops/fit-variable'
import { compressionLevel, type EncodeOptions } from '../../ops/options'
import { Report } from '../../ops/report'
import type { Capacity, FittedGroup, FittedNode } from '../../ops/writer'
import { attributeArray } from '../../tree/attributes'
import { arrayVariable } from '../../tree/from-values'
import { attachScales } from './attach-scales'
import { childPath } from './file'
import { HINTS_ATTRIBUTE, type Hints, type TypeHint, telling } from './hints'
import { describe, standIn } from './stand-ins'
import { type Scaled, withScales } from './write-scales'
import { H5Writer, type Storage } from './writer'

const RESERVED_ATTRIBUTES = [HINTS_ATTRIBUTE]

const valid = (name: string): string => name.replace(/[/\0]|\p{Surrogate}/gu, '_').replace(/^\.?$/, '_')

export const capacity: Capacity = {
  structure: 'tree',
  layout: { only: 'C' },
  byteOrder: 'little',
  encodings: ['utf-8'],
  variableLengthText: true,
  nulEndsText: true,
  enumLabels: true,
  compresses: true,
  keepsSparse: true,
  refuses: ({ type }) =>
    type.dtype === 'record' && type.fields.length === 0 ? 'hdf5 has no records without fields.' : undefined,
  nearestType(type) {
    if (type.itemSize === 0) return undefined
    return isNumber(type) && (longDoubleOf(type) || storedAsOf(type) === 'float16')
      ? numberType(type.dtype)
      : type
  },
  holdsAttribute: (name, value) =>
    value instanceof NDArray &&
    /^[^\0]+$/.test(name) &&
    !RESERVED_ATTRIBUTES.includes(name) &&
    !missingType(value.type, capacity) &&
    !(value.dtype === 'string' && value.data.some((text) => /\0|\p{Surrogate}/u.test(text))),
  names: { valid },
}

export const seeks = true

/** Appending rows asks for datasets that can grow. */
export type StorageOptions = EncodeOptions & Pick<Storage, 'extendable'>

export function storageFrom(options: StorageOptions): Storage {
  const chunks = options.chunks === undefined ? undefined : parseShape(options.chunks)
  if (chunks?.some((length) => length < 1))
    throw new NdfileError('usage', `the lengths of a chunk must be positive, found ${options.chunks}.`)
  return { level: compressionLevel(options), chunks, extendable: options.extendable }
}

export function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  return writeScaled(withScales(root, { valid, sharesNames: false }, scope.warn), sink, options, scope)
}

export async function writeScaled(
  { root, ...attachments }: Scaled,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const writer = new H5Writer(sink.store, 'create', scope)
  await writer.finishAfter(async () => {
    await writeNode(writer, '/', root, storageFrom(options), options, scope)
    await writer.use((handle) => attachScales(handle, attachments))
  })
}

export async function writeNode(
  writer: H5Writer,
  path: string,
  node: FittedNode,
  storage: Storage,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const hints: Hints = {}
  if (node.kind === 'array') {
    const { variable, description, hint } = await at(path, () => standIn(node))
    if (storage.chunks && storage.chunks.length !== variable.shape.length && variable.shape.length > 0) {
      scope.warn(
        `${path}: has ${variable.shape.length} axes and --chunks has ${storage.chunks.length}, so its chunks were chosen for it`,
      )
    }
    const unlimited = axesOf(variable).map((axis) => axis.unlimited === true)
    await writer.dataset(path, variable, description, { ...storage, unlimited })
    hints.type = telling([['type', hint]])?.type
  } else {
    if (path !== '/') await writer.group(path)
    if (node.kind !== 'group')
      Object.assign(hints, { kind: node.kind, shape: node.shape, fields: node.fields })
    for (const [name, child] of node.children)
      await writeNode(writer, childPath(path, name), child, storage, options, scope)
  }

  hints.attrs = telling(await writeAttributes(writer, path, node.attrs, options, scope))
  const json = JSON.stringify(hints)
  if (json === '{}') return
  const text = arrayVariable(createArray(json))
  await writer.attribute(path, HINTS_ATTRIBUTE, text, describe(text.type))
}

async function writeAttributes(
  writer: H5Writer,
  path: string,
  attrs: Attributes,
  options: EncodeOptions,
  scope: Scope,
): Promise<[string, TypeHint][]> {
  const report = new Report()
  const hints: [string, TypeHint][] = []
  for (const [name, value] of Object.entries(attrs)) {
    const array = attributeArray(name, value)
    if (!array) continue
    const fitting = { format: 'hdf5', capacity, options: { lossy: options.lossy }, report, scope }
    const { variable, description, hint } = standIn(
      await fitVariable(arrayVariable(array), `${name} of ${path}`, fitting),
    )
    await writer.attribute(path, name, variable, description)
    hints.push([name, hint])
  }
  report.send(scope.warn)
  return hints
}
