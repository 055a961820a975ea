import { isInteger, isNumber } from '@ndfile/core'
import { flipTopBitsInPlace } from '../../base/words'
import { readConverted } from '../../ops/runs'
import { readingInto } from '../../storage/strided'
import type { Read, VariableNode } from '../../tree/nodes'
import { decodedFrom } from '../../tree/place'
import { marking } from '../../tree/undefined'
import type { Header } from './header'
import { exactConversion, floatConversion, type Scaling } from './scaling'

export function imageScaling(header: Header, unscaled: boolean): Scaling {
  const [scale = 1, zero = 0] = unscaled ? [] : [header.number('BSCALE'), header.number('BZERO')]
  const isTiled = header.get('ZIMAGE') === true
  return { scale, zero, blank: (isTiled ? header.integer('ZBLANK') : undefined) ?? header.integer('BLANK') }
}

/** The physical values of an image of big-endian stored ones, in the types that Astropy gives. */
export function scaledImage(stored: VariableNode, header: Header, unscaled: boolean): VariableNode {
  const { type } = stored
  if (!isNumber(type)) return stored
  const scaling = imageScaling(header, unscaled)
  const exact = exactConversion(type, scaling)
  const isPlain = exact?.type === type
  if (isPlain && (unscaled || !isInteger(type) || scaling.blank === undefined))
    return { ...stored, attrs: marking(exact.marker) }
  const single = type.dtype === 'float32' || type.itemSize <= 2
  const twin = isPlain ? undefined : exact
  const {
    type: physical,
    marker,
    convert,
  } = twin ?? floatConversion(type, scaling, single ? 'float32' : 'float64')
  const { into } = stored.read
  const read: Read =
    twin && into
      ? readingInto(physical, (target, region, use) =>
          into(target, region, (run) => {
            flipTopBitsInPlace(run, type.itemSize)
            use?.(run)
          }),
        )
      : (region) => readConverted(stored, region, physical.itemSize, convert)
  // A reader that adds the zero in doubles would round the widest integers.
  const decoding =
    twin && type.itemSize < 8
      ? { from: type, to: physical, zero: scaling.zero, undo: twin.convert }
      : undefined
  return { ...stored, type: physical, attrs: marking(marker), read: decodedFrom(stored.read, read, decoding) }
}
