import { unsignedBytes } from '@ndfile/core'
import type { ByteStore } from '../../../base/store'
import { lookup3 } from './checksum'
import type { Disk } from './disk'

export const CHECKSUM_SIZE = 4

/** The bytes that a checksum covers, and where it lies: after them, or among them and counted as zero. */
export interface Seal {
  readonly address: number
  readonly length: number
  readonly checksumAt: number
}

/** The body of a message, and its place in the file. */
export interface Span {
  readonly address: number
  readonly length: number
  /** Of a very long message, only the start. */
  readonly body: Uint8Array
  readonly seal?: Seal
}

export function renew(store: ByteStore, disk: Disk, { address, length, checksumAt }: Seal): void {
  const covered = disk.at(address, length).buffer.fill(0, checksumAt, checksumAt + CHECKSUM_SIZE)
  store.writeSync(disk.base + address + checksumAt, unsignedBytes(lookup3(covered), CHECKSUM_SIZE))
}
