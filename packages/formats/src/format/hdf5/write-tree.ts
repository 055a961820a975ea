/** Writes a fitted tree: each node as a copy where it can be one, and otherwise from its values. */

import { axesOf, createArray, leafTypes, option, stringType } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import { fitVariable } from '../../ops/fit-variable'
import { type FittedGroup, type FittedNode, nodesOf } from '../../ops/fitted'
import { Report } from '../../ops/report'
import { attributeArray } from '../../tree/attributes'
import { arrayVariable } from '../../tree/from-values'
import { HINTS_ATTRIBUTE } from '../../tree/hints'
import type { VariableNode } from '../../tree/nodes'
import { childPath } from '../../tree/nodes'
import { fillOf, numbersOf } from '../../tree/packing'
import { storedAs } from '../../tree/undefined'
import { capacity } from './capacity'
import { Copier } from './copy/copier'
import { inheritedStorage } from './copy/source'
import { dataspaceMessage } from './disk/dataspace'
import { MESSAGES } from './disk/object-header'
import { datatypeMessage } from './disk/write-datatype'
import { storedFill } from './fill'
import { type Hints, hintFor, type TypeHint, telling } from './hints'
import { type Data, originOf } from './origin'
import { type StorageOptions, storageFrom } from './storage-plan'
import { contains } from './types'
import type { H5Writer } from './writer'

export class TreeWriter {
  /** Whole only once the file is finished. */
  readonly report = new Report()
  readonly #writer: H5Writer
  readonly #options: StorageOptions
  readonly #scope: Scope
  readonly #copier: Copier

  constructor(writer: H5Writer, root: FittedGroup, options: StorageOptions, scope: Scope) {
    this.#writer = writer
    this.#options = options
    this.#scope = scope
    this.#copier = new Copier(writer, root, options, this.report, scope)
  }

  async write(path: string, node: FittedNode): Promise<void> {
    if (await this.#copier.link(path, node)) return skip(node)
    const hints: Hints = {}
    const isCopied = await this.#copier.dataset(path, node)
    if (!isCopied && node.kind === 'array') {
      await this.#dataset(path, node)
      hints.type = telling([['type', hintFor(node.type)]])?.type
    } else if (!isCopied && path !== '/') {
      await this.#writer.group(path)
    }
    const reading = originOf(node)?.reading
    if (!isCopied && reading?.data) await this.#reportChanges(path, node, reading.data)
    if (reading) await this.#copier.place(path, reading.object)
    if (isCopied) this.#checkChunks(path, reading?.data?.dataset.shape.length ?? 0)

    if (!isCopied && node.kind !== 'array') {
      if (node.kind !== 'group')
        Object.assign(hints, { kind: node.kind, shape: node.shape, fields: node.fields })
      await this.#copier.committedTypes(path, node)
      for await (const [name, child] of node.children) await this.write(childPath(path, name), child)
    }

    hints.attrs = telling(await this.#attributes(path, node))
    const json = JSON.stringify(hints)
    if (json !== '{}') await this.#writer.attribute(path, HINTS_ATTRIBUTE, arrayVariable(createArray(json)))
  }

  async #dataset(path: string, variable: VariableNode): Promise<void> {
    const report = (topic: string): void => this.report.add(topic, path)
    this.#checkChunks(path, variable.shape.length)
    const storage = await inheritedStorage(variable, this.#options, report)
    const limits = storage.maxShape ?? variable.shape
    const maxShape = axesOf(variable).map(({ unlimited }, axis) =>
      unlimited ? Number.POSITIVE_INFINITY : limits[axis],
    )
    const [value] = numbersOf(fillOf(variable))
    const fill = value === undefined ? undefined : storedAs(value, variable.type)
    await this.#writer.dataset(path, variable, { ...storage, maxShape, fill })
  }

  /** Of a dataset that is written from its values. */
  async #reportChanges(path: string, node: FittedNode, { dataset, meta, node: stored }: Data): Promise<void> {
    const report = (topic: string): void => this.report.add(topic, path)
    if (node.kind === 'array' && stored.kind === 'array' && node.type.dtype === stored.type.dtype) {
      if (leafTypes(stored.type).some(({ byteOrder }) => byteOrder === 'big'))
        report('big-endian values are written little-endian')
      if (!fillOf(node) && (await storedFill(dataset))) report('the fill value is left out, and is zero now')
    }
    if (contains(dataset.stored, 'reference')) report('references are written as the paths of their targets')
    if (contains(dataset.stored, 'sequence'))
      report('sequences are written as a group, with a dataset for each')
    if (meta.virtual_sources || dataset.object.header.has(MESSAGES.externalFiles))
      report('data that lay in other datasets or files is written into this one')
  }

  #checkChunks(path: string, rank: number): void {
    const { chunks } = storageFrom(this.#options)
    if (chunks && chunks.length !== rank && rank > 0)
      this.#scope.warn(
        `${path}: has ${rank} axes and ${option('chunks')} has ${chunks.length}, so its chunks were chosen for it`,
      )
  }

  async #attributes(path: string, node: FittedNode): Promise<[string, TypeHint][]> {
    const reading = originOf(node)?.reading
    const options = { lossy: this.#options.lossy }
    const fitting = { format: 'hdf5', capacity, options, report: this.report, scope: this.#scope }
    const hints: [string, TypeHint][] = []
    for (const [name, value] of Object.entries(node.attrs)) {
      if (reading && (await this.#copier.attribute(path, name, value, reading))) continue
      const array = attributeArray(name, value)
      if (!array) {
        await this.#writer.rawAttribute(path, name, NO_VALUE)
        continue
      }
      const variable = await fitVariable(arrayVariable(array), `${name} of ${path}`, fitting)
      await this.#writer.attribute(path, name, variable)
      hints.push([name, hintFor(variable.type)])
    }
    return hints
  }
}

/** What h5py calls `Empty`. It is of text, which PyTables and NetCDF store so when it is empty, and need back so. */
const NO_VALUE = {
  type: datatypeMessage(stringType('utf-8', 1), { isUtf8: true }),
  space: dataspaceMessage(null),
  data: new Uint8Array(0),
}

/** Counts what lies behind a link as done. */
async function skip(link: FittedNode): Promise<void> {
  for await (const [, node] of nodesOf(link)) node.onCopied?.(1)
}
