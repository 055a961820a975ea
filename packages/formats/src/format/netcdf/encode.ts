/** Puts arrays and attributes into NetCDF's few types, by the conventions that xarray undoes. */
import {
  type Attributes,
  type Axis,
  axesOf,
  createArray,
  type DataType,
  dimsFrom,
  encodeUtf8,
  isComplex,
  isNumber,
  isTime,
  longDoubleOf,
  NAT,
  type NDArray,
  narrowed,
  numberType,
  partType,
  stringType,
  type TimeType,
  timeType,
  VARIABLE_STRING,
} from '@ndfile/core'
import type { Report } from '../../ops/report'
import { holdsValue } from '../../ops/unpack'
import { withInnerAxes } from '../../storage/in-memory'
import { attributeArray } from '../../tree/attributes'
import { changed, type VariableNode } from '../../tree/nodes'
import { attributeInType, defaultFill, fillOf, MASKING, realAttribute } from '../../tree/packing'
import { FILL_VALUE, markerOf, withoutMarkers } from '../../tree/undefined'

const TIME_UNITS: Record<string, string> = {
  ...{ D: 'days', h: 'hours', m: 'minutes', s: 'seconds' },
  ...{ ms: 'milliseconds', us: 'microseconds', ns: 'nanoseconds' },
}

export function nearestType(type: DataType): DataType | undefined {
  if (isTime(type)) return nearestTime(type)
  if (!isNumber(type)) return undefined
  if (type.dtype === 'float16') return numberType('float32')
  return isComplex(type) || longDoubleOf(type) || 'labels' in type ? numberType(type.dtype) : type
}

function nearestTime({ dtype, unit }: TimeType): DataType {
  const base = unit.replace(/^\d+/, '')
  if (base in TIME_UNITS) return timeType(dtype, base)
  // Months and years have no one length.
  if (dtype === 'timedelta64' && /^(Y|M|generic)$/.test(base)) return numberType('int64')
  return timeType(dtype, /^[pfa]s$/.test(base) ? 'ns' : 'D')
}

function withLastAxis(variable: VariableNode, type: DataType, axis: Axis): VariableNode {
  const split = withInnerAxes({ ...variable, type }, [variable.type.itemSize / type.itemSize])
  return { ...split, dims: dimsFrom([...axesOf(variable), axis]) }
}

export async function encodeVariable(
  source: VariableNode,
  path: string,
  report: Report,
): Promise<VariableNode> {
  const marker = markerOf(source)
  const attrs = withoutMarkers(source.attrs)
  if (marker !== undefined) attrs[FILL_VALUE] ??= marker
  const variable = await inStoredType({ ...source, attrs }, path, report)
  const encoded = encodeAttributes(variable.attrs)
  for (const name of MASKING.filter((candidate) => candidate in encoded)) {
    // Loading makes plain numbers of attributes. Any other type is the source's choice, but for the fill value.
    if (name !== FILL_VALUE && typeof variable.attrs[name] === 'object') continue
    const value = attributeInType(variable, name)
    if (value) encoded[name] = value
    else if (name === FILL_VALUE) {
      delete encoded[name]
      report.addOnce(`a ${FILL_VALUE} that is not one value of its variable's type is left out`, path)
    }
  }
  // Readers take the default for missing in bytes only if the dataset has it, and most bytes use their whole range.
  const usual = variable.type.itemSize > 1 ? defaultFill(variable.type) : fillOf(variable)
  return changed(variable, { attrs: encoded, fill: realAttribute(encoded, FILL_VALUE) ?? usual })
}

async function inStoredType(variable: VariableNode, path: string, report: Report): Promise<VariableNode> {
  const { type, attrs, textAxis } = variable
  if (type.dtype === 'bool')
    return { ...variable, type: numberType('int8'), attrs: { ...attrs, dtype: 'bool' } }
  if (isComplex(type)) {
    report.addOnce(
      'netcdf has no complex numbers; their parts are written along a last axis, "complex"',
      path,
    )
    return withLastAxis(variable, partType(type), { name: 'complex' })
  }
  if (type.dtype === 'string' && !type.variableLength && (type.itemSize > 1 || textAxis))
    return withLastAxis(variable, stringType('utf-8', 1), textAxis ?? { name: `string${type.itemSize}` })
  if (!isTime(type)) return variable

  const counts = { ...variable, type: numberType('int64') }
  const units = TIME_UNITS[type.unit]
  const meaning: Attributes =
    type.dtype === 'datetime64'
      ? { units: `${units} since 1970-01-01`, calendar: 'proleptic_gregorian' }
      : { units }
  // xarray masks through float64, which would round nanoseconds; it knows their NaT without.
  if (type.unit !== 'ns' && (await holdsValue(counts, NAT))) meaning[FILL_VALUE] = NAT
  return { ...counts, attrs: { ...attrs, ...meaning } }
}

export function encodeAttributes(attrs: Attributes): Attributes {
  return Object.fromEntries(
    Object.entries(attrs).map(([name, value]) => {
      const array = attributeArray(name, value)
      return [name, array && encodeAttribute(array)]
    }),
  )
}

/** One string is an attribute of chars, which every reader knows. */
function encodeAttribute(array: NDArray): NDArray {
  if (array.dtype !== 'string') {
    const type = array.dtype === 'bool' ? numberType('int8') : (nearestType(array.type) ?? array.type)
    return type === array.type ? array : array.astype(type)
  }
  if (array.dimension > 0) return array.astype(VARIABLE_STRING)
  const text = array.get()
  return narrowed(createArray(text, { dtype: stringType('utf-8', Math.max(encodeUtf8(text).length, 1)) }))
}
