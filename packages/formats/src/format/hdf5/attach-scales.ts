/** Makes dimension scales of datasets that have been written, and attaches them. */
import { concatBytes, unsignedBytes } from '@ndfile/core'
import type { Use } from '../../ops/dimensions'
import { OUR_DIMENSION } from '../../tree/scale-marks'
import { dataspaceMessage } from './disk/dataspace'
import { DIMENSION_LIST_TYPE, REFERENCE_LIST_TYPE } from './disk/write-datatype'
import type { Handle } from './wasm/connection'
import { CLASSES } from './wasm/module'
import { type H5Writer, UNLIMITED, UNWRITTEN_REPORT } from './writer'

export interface Scale {
  readonly path: string
  readonly name: string | undefined
  /** Of one that has no values, and is yet to be made. */
  readonly bare?: { readonly length: number; readonly unlimited: boolean }
}

export interface Tie extends Use {
  readonly scale: string
}

export interface Attachments {
  readonly scales: readonly Scale[]
  /** In the order in which an axis lists its scales. */
  readonly ties: readonly Tie[]
}

/** An axis that has a scale, by the address of its dataset. */
interface Bond {
  readonly dataset: number
  readonly index: number
}

/**
 * The attributes are ours to write. The library would go through all of a scale's users for each new one, and on
 * refusing an image or a table it leaves the file open and unfinished.
 */
export async function attachScales(writer: H5Writer, { scales, ties }: Attachments): Promise<void> {
  // Several links may lead to one dataset, so all goes by address.
  const users = new Map<number, { path: string; bonds: Bond[] }>()
  for (const { path, name, bare } of scales) {
    await writer.catchUp()
    if (bare) await writer.use((handle) => createBare(handle, path, bare))
    const address = await writer.addressOf(path)
    if (!users.has(address)) await writer.use((handle) => markAsScale(handle, path, name))
    users.set(address, { path, bonds: [] })
  }
  const datasets = new Map<number, { path: string; axes: number[][] }>()
  for (const { path, index, rank, scale: scalePath } of ties) {
    await writer.catchUp()
    const [dataset, scale] = [await writer.addressOf(path), await writer.addressOf(scalePath)]
    const axes = datasets.get(dataset)?.axes ?? Array.from({ length: rank }, (): number[] => [])
    // A scale may have no scales.
    if (users.has(dataset) || axes[index].includes(scale)) continue
    axes[index] = axes[index].concat(scale)
    datasets.set(dataset, { path, axes })
    users.get(scale)?.bonds.push({ dataset, index })
  }
  for (const { path, axes } of datasets.values()) {
    await writer.catchUp()
    await writeDimensionList(writer, path, axes)
  }
  for (const { path, bonds } of users.values()) {
    await writer.catchUp()
    if (bonds.length > 0) await writeReferenceList(writer, path, bonds)
  }
}

function markAsScale({ call }: Handle, path: string, name: string | undefined): void {
  call((module, id) => {
    if (module.get_attribute_names(id, path).includes('NAME')) module.delete_attribute(id, path, 'NAME')
    module.set_scale(id, path, name ?? '')
    if (name === undefined) module.delete_attribute(id, path, 'NAME')
  })
}

/** For each axis a sequence of references: its length (4), and its place in the global heap (12). */
function writeDimensionList(writer: H5Writer, path: string, axes: readonly number[][]): Promise<void> {
  const data = new Uint8Array(16 * axes.length)
  const parts = { type: DIMENSION_LIST_TYPE, space: dataspaceMessage([axes.length]), data }
  return writer.rawAttribute(path, 'DIMENSION_LIST', parts, (tail) => {
    for (const [index, scales] of axes.entries()) {
      if (scales.length === 0) continue
      const references = concatBytes(scales.map((address) => unsignedBytes(address, 8)))
      data.set([...unsignedBytes(scales.length, 4), ...tail.keep(references)], 16 * index)
    }
    return parts
  })
}

/** For each user a reference (8), its axis (4), and padding (4). */
function writeReferenceList(writer: H5Writer, path: string, bonds: readonly Bond[]): Promise<void> {
  const data = new Uint8Array(16 * bonds.length)
  for (const [i, { dataset, index }] of bonds.entries()) {
    data.set(unsignedBytes(dataset, 8), 16 * i)
    data.set(unsignedBytes(index, 4), 16 * i + 8)
  }
  return writer.rawAttribute(path, 'REFERENCE_LIST', {
    type: REFERENCE_LIST_TYPE,
    space: dataspaceMessage([bonds.length]),
    data,
  })
}

function createBare(
  { call, library }: Handle,
  path: string,
  { length, unlimited }: Required<Scale>['bare'],
): void {
  const space = { shape: [BigInt(length)], ...(unlimited && { maxshape: [UNLIMITED], chunks: [1024n] }) }
  const type = { type: CLASSES.float, size: 4 }
  call(
    (module, id) => module.create_dataset(id, path, 0n, { ...type, ...space, track_order: true }),
    UNWRITTEN_REPORT,
  )
  library.withMemory(type.size, (zero) =>
    call((module, id) =>
      module.create_attribute(id, path, OUR_DIMENSION, BigInt(zero), { ...type, shape: [] }),
    ),
  )
}
