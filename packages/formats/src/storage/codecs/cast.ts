/** For elements that are stored as another type than their array's. */
import { allowLoss, castStored, type DataType, storedBytes } from '@ndfile/core'
import type { Codec } from './codec'

export interface CastSettings {
  readonly type: DataType
  readonly storedAs: DataType
}

export const codec: Codec<CastSettings> = {
  decode(bytes, _size, { type, storedAs }) {
    const count = Math.floor(bytes.length / storedAs.itemSize)
    const whole = bytes.subarray(0, count * storedAs.itemSize)
    return storedBytes(castStored(whole, count, storedAs, type, { onLoss: allowLoss }))
  },
  encodedSize: (size, { type, storedAs }) => (size / type.itemSize) * storedAs.itemSize,
}
