/** Writes what came from an HDF5 file as it was there: links, datasets, attributes and committed types. */

import type { AttributeValue } from '@ndfile/core'
import { option } from '@ndfile/core'
import { at } from '../../../base/locate'
import type { Scope } from '../../../base/scope'
import { readBytes } from '../../../base/source'
import { withPages } from '../../../io/pages'
import { Children, type FittedGroup, type FittedNode } from '../../../ops/fitted'
import type { EncodeOptions } from '../../../ops/options'
import type { Report } from '../../../ops/report'
import type { TreeNode } from '../../../tree/nodes'
import { childPath } from '../../../tree/nodes'
import { isUntouched } from '../../../tree/untouched'
import { countOf, dataspaceMessage, parseDataspace } from '../disk/dataspace'
import type { TypeDetails } from '../disk/datatype'
import { MESSAGES } from '../disk/object-header'
import type { Tail } from '../disk/tail'
import type { H5File, H5Object } from '../file'
import { hintNamed, isTelling } from '../hints'
import { H5Origin, originOf, type Reading } from '../origin'
import type { H5Writer } from '../writer'
import { copyDataset } from './dataset'
import { canRelocate, hasReferences, Relocator } from './relocate'
import { inheritedStorage, sourceOf } from './source'

/** Whether a node needs no fitting: a dataset that goes across as it is, or a link that leads to nothing new. */
export async function copies(node: TreeNode, options: EncodeOptions): Promise<boolean> {
  return node.kind === 'unsupported'
    ? originOf(node) !== undefined
    : isUntouched(node) && (await sourceOf(node, options)) !== undefined
}

interface Input {
  /** By its address in the input. */
  readonly placed: Map<number, { path: string; address: number }>
  readonly relocator: Relocator
}

export class Copier {
  readonly #writer: H5Writer
  readonly #root: FittedGroup
  readonly #options: EncodeOptions
  readonly #report: Report
  readonly #scope: Scope
  readonly #inputs = new Map<H5File, Input>()

  constructor(writer: H5Writer, root: FittedGroup, options: EncodeOptions, report: Report, scope: Scope) {
    this.#writer = writer
    this.#root = root
    this.#options = options
    this.#report = report
    this.#scope = scope
  }

  #input(file: H5File): Input {
    const input = this.#inputs.get(file) ?? { placed: new Map(), relocator: new Relocator(file) }
    this.#inputs.set(file, input)
    return input
  }

  /** Notes that the object has been written, for the links and references that lead to it. */
  async place(path: string, { file, address }: H5Object): Promise<void> {
    this.#input(file).placed.set(address, { path, address: await this.#writer.addressOf(path) })
  }

  /** Whether the node is only a link. One whose target is not written stands for that target. */
  async link(path: string, node: FittedNode): Promise<boolean> {
    const origin = originOf(node)
    if (!origin) return false
    const [link, object] = [await origin.link(), origin.reading?.object]
    if (link?.kind === 'soft' && (!object || (await this.#leadsTo(path, link.target, object)))) {
      await this.#writer.use(({ call }) =>
        call((module, id) => module.create_soft_link(id, link.target, path)),
      )
      return true
    }
    if (!object) {
      const { file = '', target = '' } = link ?? {}
      await this.#writer.use(({ call }) =>
        call((module, id) => module.create_external_link(id, file, target, path)),
      )
      this.#report.add(
        `these stay links to other files, whose data ${option('followExternal', true)} would copy`,
        path,
      )
      return true
    }
    const first = this.#input(object.file).placed.get(object.address)
    if (first)
      await this.#writer.use(({ call }) =>
        call((module, id) => module.create_hard_link(id, first.path, path)),
      )
    else if (!origin.reading?.attrs)
      this.#report.add('these links lead to what is not written. Left out', path)
    return first !== undefined || !origin.reading?.attrs
  }

  async #leadsTo(path: string, target: string, object: H5Object): Promise<boolean> {
    const from = target.startsWith('/') ? [] : path.split('/').slice(0, -1)
    const names = [...from, ...target.split('/')].filter((part) => part !== '' && part !== '.')
    if (`/${names.join('/')}` === path) return false
    let node: FittedNode = this.#root
    for (const name of names) {
      if (node.kind === 'array' || !node.children.has(name)) return false
      node = await node.children.open(name)
    }
    const found = originOf(node)?.reading?.object
    return found?.file === object.file && found.address === object.address
  }

  /** Whether it could be copied as it is stored. */
  async dataset(path: string, node: FittedNode): Promise<boolean> {
    const source = node.isCopy && (await sourceOf(node, this.#options))
    if (!source) return false
    const { shape, chunks, object } = source.dataset
    const report = (topic: string): void => this.#report.add(topic, path)
    const storage = source.elements
      ? await inheritedStorage({ origin: node.origin, shape, chunks }, this.#options, report)
      : {}
    await copyDataset(this.#writer, path, {
      source,
      storage,
      scope: this.#scope,
      relocate: (elements, tail) => this.#relocate(object.file, elements, source.type, tail, path),
      onCopied: (share) => node.onCopied?.(share),
    })
    if (hasReferences(source.type)) await this.#writer.holdBack(path)
    return true
  }

  /** Whether it could be copied as it is stored, which it is if it still has the value that was read. */
  async attribute(path: string, name: string, value: AttributeValue, reading: Reading): Promise<boolean> {
    if (reading.attrs?.[name] !== value || isTelling(hintNamed(reading.hints?.attrs, name))) return false
    const { file, header } = reading.object
    const stored = await withPages(() => {
      const [message, cursor] = [header.attribute(name), header.attributeType(name)]
      if (!message || !cursor || message.isSpaceShared) return undefined
      const { type, typeMessage } = file.types.parse(cursor)
      const shape = parseDataspace(file.disk, message.space)
      return { type, shape, message, typeMessage }
    })
    if (!stored || !canRelocate(file, stored.type)) return false
    const { type, shape, message, typeMessage } = stored
    const { source, base } = file.disk
    const data = await readBytes(
      source,
      base + message.span.address + message.dataAt,
      countOf(shape) * type.size,
      name,
    )
    const parts = { type: typeMessage, space: dataspaceMessage(shape), data }
    await this.#writer.rawAttribute(path, name, parts, async (tail) => ({
      ...parts,
      data: await this.#relocate(file, data, type, tail, `${name} of ${path}`),
    }))
    if (hasReferences(type)) await this.#writer.holdBack(path)
    return true
  }

  /** Those of a group that is written whole. Each begins as a dataset, of which only the type then remains. */
  async committedTypes(path: string, group: FittedGroup): Promise<void> {
    const members = originOf(group)?.reading?.members
    if (members?.count === undefined || group.children.size < members.count) return
    for (const reading of members.types.filter(({ name }) => !group.children.has(name))) {
      const { object, attrs = {} } = reading
      const inner = childPath(path, reading.name)
      const origin = new H5Origin(object.file, object.path, reading)
      if (await this.link(inner, { kind: 'group', attrs, origin, children: Children.of() })) continue
      const type = await withPages(() => object.header.find(MESSAGES.datatype)?.buffer)
      if (!type) continue
      const { datatype, dataspace, fillValue, layout } = MESSAGES
      const removed = [dataspace, fillValue, layout].map((message) => [message, null] as const)
      await this.#writer.rawDataset(
        inner,
        1,
        { shape: [] },
        [type],
        () => new Map([...removed, [datatype, type]]),
      )
      await this.place(inner, object)
      for (const [name, value] of Object.entries(attrs))
        if (!(await this.attribute(inner, name, value, reading)))
          this.#report.add('hdf5 cannot hold these attributes', `${name} of ${inner}`)
    }
  }

  #relocate(
    file: H5File,
    elements: Uint8Array,
    type: TypeDetails,
    tail: Tail,
    place: string,
  ): Promise<Uint8Array> {
    const { placed, relocator } = this.#input(file)
    let isReported = false
    const newAddress = (old: number): number => {
      const address = placed.get(old)?.address
      if (address === undefined && !isReported)
        this.#report.add('references to objects that are not written are null in the copy', place)
      isReported ||= address === undefined
      return address ?? 0
    }
    return at(place, () => relocator.relocate(elements, type, tail, newAddress))
  }
}
