/** NetCDF-4 is HDF5 with fewer types, in which every axis has a dimension scale. */
import { isFloat, isInteger, NDArray, refuseLoss, VARIABLE_STRING } from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { cast } from '../../ops/cast'
import { type FittedGroup, mapFitted } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import { Report } from '../../ops/report'
import { someText } from '../../ops/texts'
import type { Capacity } from '../../ops/writer'
import { withoutAttributes } from '../../tree/attributes'
import { isScale, TIES } from '../../tree/scale-marks'
import { CONTAINER } from '../hdf5/capacity'
import { capacity as hdf5, writeScaled } from '../hdf5/write'
import { withDimensions } from '../hdf5/write-scales'
import { encodeAttributes, encodeVariable, nearestType } from './encode'

const MOST_AXES = 32

/** A name starts with a letter, a digit or `_`, has no slash or control character, and ends in no space. */
function valid(name: string): string {
  return name
    .replace(/[/\p{Cc}\p{Surrogate}]| $/gu, '_')
    .replace(/^(?![\w\P{ASCII}])/u, '_')
    .normalize('NFC')
}

export const capacity: Capacity = {
  ...CONTAINER,
  // A compound has to be a committed type, which h5wasm cannot make.
  recordsAsGroups: true,
  nearestType,
  refuses: ({ shape }) => (shape.length > MOST_AXES ? `netcdf holds at most ${MOST_AXES} axes.` : undefined),
  async fitText(strings, _options, _note, scope) {
    const { type, textAxis } = strings
    if (type.itemSize <= 1 || textAxis || (await someText(strings, scope, (text) => text.includes('\0'))))
      return strings
    return cast(strings, VARIABLE_STRING, { onLoss: refuseLoss })
  },
  holdsAttribute(name, value, owner, path) {
    if (TIES.includes(name)) return true
    if (name === 'CLASS' || name === 'NAME') return isScale(owner.attrs)
    if (!(value instanceof NDArray) || value.dimension > 1) return false
    const { type } = value
    const hasType = isInteger(type) || isFloat(type) || type.dtype === 'bool' || type.dtype === 'string'
    return hasType && hdf5.holdsAttribute?.(name, value, owner, path) === true
  },
  names: { valid, maxLength: 255 },
}

export const seeks = true

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const report = new Report()
  const encoded = mapFitted(root, {
    array: (variable, path) => encodeVariable(variable, path, report),
    // `_NCProperties` names the library that wrote the source.
    group: (group) => ({
      ...group,
      attrs: encodeAttributes(withoutAttributes(group.attrs, ['_NCProperties'])),
    }),
  })
  const scaled = await withDimensions(encoded, { valid, sharesNames: true }, scope.warn)
  report.send(scope.warn)
  await writeScaled(scaled, sink, options, scope)
}
