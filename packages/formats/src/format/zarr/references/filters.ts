/** Says in the words of numcodecs how a chunk is decoded. */

import { toNumpyCode } from '@ndfile/core'
import type { CodecStep } from '../../../storage/codecs/registry'
import type { Decoding, Placed } from '../../../tree/placed'
import type { JsonObject } from '../json'
import { unknownCodec } from './refusals'

const CHECKSUM_BYTES = 4

/** Few releases of numcodecs know Fletcher's checksum. One at the very end can be left outside the reference. */
export function withoutChecksum(placed: Placed): Placed {
  const { codecs, length } = placed
  if (codecs.at(-1)?.name !== 'fletcher32' || length < CHECKSUM_BYTES) return placed
  return { ...placed, codecs: codecs.slice(0, -1), length: length - CHECKSUM_BYTES }
}

/** The shuffle of numcodecs takes only whole elements, which only the first step is sure to get. */
function isKnown(step: Placed['codecs'][number], index: number): step is CodecStep {
  return step.name === 'shuffle' ? index === 0 : ['zlib', 'zstd', 'blosc'].includes(step.name)
}

export function knownCodecs(codecs: Placed['codecs'], compression: string | undefined): CodecStep[] {
  return codecs.map((step, index) => {
    if (isKnown(step, index)) return step
    throw unknownCodec(compression ?? step.name)
  })
}

export function filterOf({ from, to, zero }: Decoding): JsonObject {
  const [stored, decoded] = [toNumpyCode(from), toNumpyCode(to)]
  return zero === undefined
    ? { id: 'astype', encode_dtype: stored, decode_dtype: decoded }
    : { id: 'fixedscaleoffset', offset: zero, scale: 1, dtype: decoded, astype: stored }
}
