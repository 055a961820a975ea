/** Makes dimension scales of datasets that have been written, and attaches them. */
import type { Use } from './dimensions'
import { addressOf } from './file'
import { OUR_DIMENSION } from './scale-marks'
import type { Handle } from './wasm/connection'
import { CLASSES } from './wasm/module'
import { UNLIMITED, UNWRITTEN_REPORT } from './writer'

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

export function attachScales(handle: Handle, { scales, ties }: Attachments): void {
  // Several links may lead to one dataset.
  const done = new Set<string>()
  const isNew = (...key: number[]): boolean => done.size < done.add(key.join()).size
  for (const { path, name, bare } of scales) {
    if (bare) createBare(handle, path, bare)
    if (!isNew(addressOf(handle, path))) continue
    handle.call((module, id) => {
      if (module.get_attribute_names(id, path).includes('NAME')) module.delete_attribute(id, path, 'NAME')
      module.set_scale(id, path, name ?? '')
      if (name === undefined) module.delete_attribute(id, path, 'NAME')
    })
  }
  for (const { path, index, scale } of ties)
    if (isNew(addressOf(handle, scale), addressOf(handle, path), index))
      handle.call((module, id) => module.attach_scale(id, path, scale, index))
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
