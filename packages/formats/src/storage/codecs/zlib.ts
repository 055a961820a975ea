import { platform } from '#platform'
import { deflated, inflated } from '../../io/own-deflate'
import { type Codec, copied } from './codec'
import { isOursToDeflate, isOursToInflate, type ZlibSettings } from './zlib-choice'

const ZLIB_DEFAULT_LEVEL = 6
const USUAL_RATIO = 4

export const codec: Codec<ZlibSettings> = {
  decode(bytes, size, { wrapper }, mayBeShorter, allocate) {
    const likely = mayBeShorter ? Math.min(size, USUAL_RATIO * bytes.length) : size
    const ours = isOursToInflate(size) ? inflated(bytes, size, wrapper) : undefined
    return ours ? copied(ours, allocate) : platform.inflateWhole(bytes, wrapper, size, likely)
  },
  encode(bytes, settings, allocate) {
    const { wrapper, level = ZLIB_DEFAULT_LEVEL } = settings
    return isOursToDeflate(settings, bytes.length)
      ? copied(deflated(bytes, level, wrapper), allocate)
      : platform.deflateWhole(bytes, wrapper, level)
  },
}
