/** Values as FITS stores them. */
import { type DataType, isInteger, type OnLoss } from '@ndfile/core'
import { SPACE } from '../../ops/padding'
import type { Marker } from '../../tree/undefined'
import { FALSE, NULL_LOGICAL, TRUE } from './binary-table'
import { flipTopBits, TWINS } from './scaling'

export function twinOf(type: DataType): (typeof TWINS)[number] | undefined {
  return TWINS.find(({ dtype }) => dtype === type.dtype)
}

/** The stored integer for BLANK or TNULLn. */
export function storedNull(marker: Marker | undefined, type: DataType): bigint | undefined {
  return marker === undefined || !isInteger(type) ? undefined : BigInt(marker) - (twinOf(type)?.zero ?? 0n)
}

export interface TablePlan {
  /** Names in the order that they should keep. */
  readonly order: readonly string[]
  /** The columns that were logical in the table that this one comes from. */
  readonly logicals: readonly string[]
  readonly onLoss: OnLoss
  /** Hears the name of a column in which a text ends in a space. */
  onTrailingSpace(column: string): void
}

export function toStored(
  bytes: Uint8Array,
  type: DataType,
  column: string,
  { onLoss, onTrailingSpace }: TablePlan,
): Uint8Array {
  if (type.dtype === 'bool') return bytes.map((byte) => (byte ? TRUE : FALSE))
  if (type.dtype !== 'string') return twinOf(type) ? flipTopBits(bytes, type.itemSize) : bytes
  return bytes.map((byte, at) => {
    const isAtEnd = (at + 1) % type.itemSize === 0 || bytes[at + 1] === 0
    if (isAtEnd && byte === SPACE) onTrailingSpace(column)
    if ((isAtEnd && byte === 0) || (byte >= 0x20 && byte < 0x7f)) return byte
    onLoss('FITS tables hold printable ASCII only, so other characters would become "?"')
    return 0x3f
  })
}

/** The reverse of reading a logical column that has nulls as int8. */
export function toLogicals(bytes: Uint8Array, onLoss: OnLoss): Uint8Array {
  return bytes.map((byte) => {
    if (byte === (NULL_LOGICAL & 0xff)) return 0
    if (byte > 1)
      onLoss(`the value ${(byte << 24) >> 24} is not true, false or null, as its logical column needs`)
    return byte ? TRUE : FALSE
  })
}
