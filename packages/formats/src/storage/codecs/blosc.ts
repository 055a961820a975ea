import { decodeFrame } from './blosc-decode'
import { encodeFrame } from './blosc-encode'
import { type Codec, orDamaged } from './codec'

/** For encoding; a frame describes itself. */
export interface BloscSettings {
  readonly itemSize?: number
  /** From 0, which stores the bytes as they are, to 9. */
  readonly level?: number
}

export const codec: Codec<BloscSettings> = {
  decode: (bytes, size, _settings, _mayBeShorter, allocate) =>
    orDamaged('Blosc', () => decodeFrame(bytes, size, allocate)),
  // The header has one byte for the item size.
  encode: (bytes, { itemSize = 1, level = 5 }) =>
    encodeFrame(bytes, itemSize > 0 && itemSize < 256 ? itemSize : 1, level),
}
