import { platform } from '#platform'
import type { Codec } from './codec'

export interface ZlibSettings {
  readonly wrapper: 'zlib' | 'gzip'
  readonly level?: number
}

const ZLIB_DEFAULT_LEVEL = 6
const USUAL_RATIO = 4

export const codec: Codec<ZlibSettings> = {
  decode: (bytes, size, { wrapper }, mayBeShorter) =>
    platform.inflateWhole(
      bytes,
      wrapper,
      size,
      mayBeShorter ? Math.min(size, USUAL_RATIO * bytes.length) : size,
    ),
  encode: (bytes, { wrapper, level = ZLIB_DEFAULT_LEVEL }) => platform.deflateWhole(bytes, wrapper, level),
}
