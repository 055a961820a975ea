/** What attributes say of the header that they came from. */
import { type Attributes, type DataType, isInteger, type NumberDType, numberType } from '@ndfile/core'
import { plainAttributes } from '../../tree/attributes'
import type { VariableNode } from '../../tree/nodes'
import { isMarkerAttribute, marking } from '../../tree/undefined'
import { NUMBER_FORMS } from './binary-table'
import { HeaderOrigin } from './cards'
import { BITPIX } from './hdu'
import { exactConversion } from './scaling'

/** The names of a table's columns as its old header had them, from column 1. */
export function oldColumns(attrs: Attributes): string[] {
  const values = plainAttributes(attrs)
  return Array.from({ length: Math.min(Number(values.TFIELDS) || 0, 999) }, (_, i) =>
    String(values[`TTYPE${i + 1}`] ?? `col${i + 1}`),
  )
}

/** The type in a TFORMn. */
export function letterOf(form: unknown): string | undefined {
  return /[A-OR-Z]/.exec(String(form))?.[0]
}

/**
 * A header may have been kept with BLANK or TNULLn and no marker, as version 0.1 kept it in HDF5.
 * These are the markers that it implies, for the integers that still have the type that they were read as.
 */
export function oldMarkers({ type, attrs }: VariableNode): Attributes {
  if (HeaderOrigin.of(attrs) || Object.keys(attrs).some(isMarkerAttribute)) return {}
  const old = plainAttributes(attrs)

  function markerFor(
    element: DataType,
    dtype: NumberDType | undefined,
    keywords: readonly string[],
  ): bigint | undefined {
    const [blank, scale = 1, zero = 0] = keywords.map((keyword) => old[keyword])
    const isWhole = typeof blank === 'bigint' || (typeof blank === 'number' && Number.isInteger(blank))
    if (!dtype || !isWhole || !isInteger(element)) return undefined
    // The stored type itself means that the values were read unscaled.
    const scaling =
      element.dtype === dtype ? { scale: 1, zero: 0 } : { scale: Number(scale), zero: Number(zero) }
    const exact = exactConversion(numberType(dtype, 'big'), { ...scaling, blank: BigInt(blank) })
    return exact?.type.dtype === element.dtype ? exact.marker : undefined
  }

  if (type.dtype !== 'record')
    return marking(markerFor(type, BITPIX.get(Number(old.BITPIX)), ['BLANK', 'BSCALE', 'BZERO']))
  const markers: Attributes = {}
  for (const [i, name] of (old.XTENSION === 'TABLE' ? [] : oldColumns(attrs)).entries()) {
    const field = type.fields.find((candidate) => candidate.name === name)
    const dtype = NUMBER_FORMS.get(letterOf(old[`TFORM${i + 1}`]) ?? '')
    const keywords = ['TNULL', 'TSCAL', 'TZERO'].map((stem) => stem + (i + 1))
    if (field) Object.assign(markers, marking(markerFor(field.type, dtype, keywords), name))
  }
  return markers
}
