/** Where the data of a dataset lies. */
import { concatBytes, decodeText, unsignedBytes } from '@ndfile/core'
import type { Disk } from './disk'
import { localHeap } from './local-heap'
import { MESSAGES, type ObjectHeader } from './object-header'

const [COMPACT, CONTIGUOUS] = [0, 1]

/** Data that lies in the header itself, as MATLAB's small arrays do. */
export function compactBytes(header: ObjectHeader): Uint8Array | undefined {
  const layout = header.find(MESSAGES.layout)
  return layout && layout.uint(1) >= 3 && layout.uint(1) === COMPACT
    ? layout.bytes(layout.uint(2))
    : undefined
}

/** The address of data that lies in one run in this file, and has been written. */
export function contiguousAddress(disk: Disk, header: ObjectHeader): number | undefined {
  const layout = header.find(MESSAGES.layout)
  // Before version 3, the message was laid out otherwise; such files are left to the library.
  if (!layout || layout.uint(1) < 3 || layout.uint(1) !== CONTIGUOUS) return undefined
  return disk.address(layout)
}

const NEVER_FILLED = 1

/**
 * What an element is until it is written, unless the file's table of shared messages has that, or the
 * message is of no known form.
 * Versions 1 and 2: when space is allocated (1), when it is filled (1), whether a value follows (1).
 * Version 3: those in one byte, at bits 0, 2 and 5. The value comes after its size (4).
 */
export function fillValue(header: ObjectHeader, itemSize: number): Uint8Array | undefined {
  const zeros = new Uint8Array(itemSize)
  const type = [MESSAGES.fillValue, MESSAGES.oldFillValue].find((candidate) => header.has(candidate))
  if (type === undefined) return zeros
  const message = header.find(type)
  if (!message) return undefined
  if (type === MESSAGES.fillValue) {
    const [version, flags] = [message.uint(1), message.uint(1)]
    const [when, isDefined] =
      version < 3 ? [message.uint(1), message.uint(1)] : [(flags >> 2) & 3, flags & 0x20]
    if (version < 1 || version > 3 || (version < 3 ? isDefined > 1 : flags > 0x3f) || when > 2)
      return undefined
    if (!isDefined || when === NEVER_FILLED) return zeros
  }
  const size = message.uint(4)
  return size === 0 ? zeros : size === itemSize ? message.bytes(size) : undefined
}

const ALLOCATED = { late: 2, byChunk: 3 }
const FILLED_IF_SET = 2

/** In version 3. */
export function fillMessage(value: Uint8Array, isChunked: boolean): Uint8Array {
  const flags = ALLOCATED[isChunked ? 'byChunk' : 'late'] | (FILLED_IF_SET << 2) | 0x20
  return concatBytes([Uint8Array.of(3, flags), unsignedBytes(value.length, 4), value])
}

export interface ExternalPart {
  readonly name: string
  readonly offset: number
  readonly size: number
}

/** The raw files that hold the data, one after another. */
export function externalParts(disk: Disk, header: ObjectHeader): ExternalPart[] | undefined {
  const list = header.find(MESSAGES.externalFiles)
  if (!list) return undefined
  const count = list.skip(6).uint(2)
  const nameAt = localHeap(disk, list)
  return Array.from({ length: count }, () => ({
    name: decodeText(nameAt(disk.length(list))),
    offset: disk.length(list),
    size: disk.length(list),
  }))
}
