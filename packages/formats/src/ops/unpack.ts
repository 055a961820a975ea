/** Turns stored values into those that they stand for, by the rules of netCDF4-python. */
import {
  createArray,
  type DataType,
  isFloat,
  isInteger,
  narrowed,
  type OnLoss,
  option,
  parseType,
  storedBytes,
} from '@ndfile/core'
import { withoutAttributes } from '../tree/attributes'
import type { VariableNode } from '../tree/nodes'
import {
  DEFAULT_FILLS,
  isUnsigned,
  MASKING,
  numbersOf,
  realAttribute,
  retyped,
  SCALING,
  scalingOf,
  UNSIGNED,
} from '../tree/packing'
import { FILL_VALUE, forEachMarked, type Marker, markerOf, marking, withoutMarkers } from '../tree/undefined'
import { BLOCK_BYTES, blocksOf, costOf } from './blocks'
import { lossListener } from './cast'
import { type Mask, maskedAndScaled } from './mask'
import type { OpenOptions } from './options'

interface Origin {
  /** Whether the file gives bytes a default fill value, as it does every wider type. */
  readonly fillsBytes: boolean
  readonly warn: (message: string) => void
}

/** Without `unpack`, a packed variable stays as it is stored, with a warning. */
export async function unpackedIfAsked(
  variable: VariableNode,
  options: OpenOptions,
  origin: Origin,
): Promise<VariableNode> {
  const { type } = variable
  if (!(isInteger(type) || isFloat(type)) || 'labels' in type) return variable
  if (options.unpack) return unpacked(variable, origin, lossListener(options.lossy, origin.warn))
  const cause = scalingOf(variable) ? SCALING.join(' and ') : isUnsigned(variable) && UNSIGNED
  if (cause)
    origin.warn(
      `its values are packed, and are read as they are stored. To apply ${cause}, use ${option('unpack', true)}`,
    )
  return variable
}

async function unpacked(stored: VariableNode, origin: Origin, onLoss: OnLoss): Promise<VariableNode> {
  const { type } = stored
  const viewed = isUnsigned(stored) ? { ...parseType(`u${type.dtype}`), byteOrder: type.byteOrder } : type
  const attrs = withoutAttributes(stored.attrs, [...SCALING, ...MASKING, UNSIGNED])
  const variable = { ...stored, type: viewed, attrs: withoutMarkers(attrs) }
  const scaling = scalingOf(stored)
  if (
    !scaling &&
    SCALING.some((name) => name in stored.attrs && realAttribute(stored.attrs, name)?.size !== 1)
  )
    origin.warn('its scale_factor or add_offset is not one number, and is left out')

  const mask = maskOf(stored, viewed, origin)
  const hasDefault =
    !(FILL_VALUE in stored.attrs) && viewed === type && (type.itemSize > 1 || origin.fillsBytes)
  const fill = hasDefault ? DEFAULT_FILLS[type.dtype] : undefined
  const isMasked = mask.values.length > 0 || (mask.min ?? mask.max) !== undefined
  if (isInteger(type) && !scaling && !isMasked) {
    // Integers become floats only if they have to. One too large to look through is marked instead.
    if (fill === undefined) return variable
    if (costOf(variable) > 4 * BLOCK_BYTES)
      return { ...variable, attrs: { ...variable.attrs, ...marking(fill) } }
    if (!(await holdsValue(variable, fill))) return variable
  }
  const values = fill === undefined ? mask.values : [...mask.values, fill]
  const masked = maskedAndScaled(variable, { ...mask, values }, scaling, onLoss)
  return { ...masked, fill: stored.fill && narrowed(createArray(Number.NaN, { dtype: masked.type })) }
}

function maskOf(stored: VariableNode, viewed: DataType, { warn }: Origin): Mask {
  const wrap = (value: Marker): Marker =>
    viewed === stored.type ? value : BigInt.asUintN(8 * viewed.itemSize, BigInt(value))
  const [fill, missing, range, min, max] = MASKING.map((name) => {
    const stated = realAttribute(stored.attrs, name)
    const array = retyped(stated, stored.type) ?? retyped(stated, viewed)
    if (!array && name in stored.attrs) warn(`its ${name} is no value of ${viewed.dtype}, and is left out`)
    return numbersOf(array).map(wrap)
  })
  const marker = markerOf(stored)
  const bounds = range.length === 2 ? range : [min[0], max[0]]
  const values = [...fill, ...missing, ...(marker === undefined ? [] : [wrap(marker)])]
  return { values, min: bounds[0], max: bounds[1] }
}

export async function holdsValue(variable: VariableNode, value: Marker): Promise<boolean> {
  let found = false
  for await (const { stored } of blocksOf(variable)) {
    forEachMarked(storedBytes(stored), variable.type, value, () => {
      found = true
    })
    if (found) break
  }
  return found
}
