import { createArray, encode, fromCodes, NdfileError, numberType, storedBytes } from '@ndfile/core'
import { firstOnly } from '../../ops/cast'
import type { VariableNode } from '../../tree/nodes'
import { damaged } from './header'
import type { Conversion } from './scaling'
import {
  type Column,
  type ColumnHeader,
  columnHeaders,
  type TableContext,
  tableVariable,
  textConversion,
} from './table'

const FORM = /^([AIFED])(\d+)(?:\.(\d+))?$/

export function asciiTable(context: TableContext): VariableNode {
  const columns = columnHeaders(context).map((column): Column => {
    const { name, number, form } = column
    const [, letter, digits, decimals = '0'] = FORM.exec(form) ?? []
    const width = Number(digits)
    if (!width) throw damaged(`TFORM${number} is "${form}", which is no type of ASCII column`)
    const conversion =
      letter === 'A'
        ? textConversion(width)
        : numberConversion(column, letter === 'I', width, Number(decimals), context)
    return { name, width, offset: context.hdu.header.count(`TBCOL${number}`) - 1, shape: [], ...conversion }
  })
  return tableVariable(context, columns)
}

/** Fortran may leave the letter out of an exponent. */
const REAL = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?$/i

/** The null's own number if it is one, and otherwise the least integer of the column's type. */
function markerFor(nullText: string, itemSize: number): bigint {
  const own = /^[+-]?\d+$/.test(nullText) ? BigInt(nullText) : undefined
  return own !== undefined && BigInt.asIntN(8 * itemSize, own) === own
    ? own
    : -(2n ** BigInt(8 * itemSize - 1))
}

function numberConversion(
  column: ColumnHeader,
  isWhole: boolean,
  width: number,
  decimals: number,
  { hdu, warn }: TableContext,
): Conversion {
  const { name, number, scaling, reportNull } = column
  const nullText = hdu.header.text(`TNULL${number}`)
  const exact = isWhole && scaling.scale === 1 && scaling.zero === 0
  const type = numberType(exact ? (width < 10 ? 'int32' : 'int64') : 'float64')
  const marker =
    exact && hdu.header.get(`TNULL${number}`) !== undefined ? markerFor(nullText, type.itemSize) : undefined
  const reportPoint = firstOnly(warn)

  function parse(text: string): number | bigint {
    if (text === '' || text === nullText || /^\*+$/.test(text)) {
      if (exact && marker === undefined) reportNull('0')
      return exact ? (marker ?? 0) : Number.NaN
    }
    if (exact && /^[+-]?\d+$/.test(text)) return BigInt(text)
    if (!exact && /^[+-]?(nan|inf(inity)?)$/i.test(text)) return Number(text.replace(/inf.*/i, 'Infinity'))
    const [, mantissa, exponent, bare] = (!exact && REAL.exec(text)) || []
    if (!mantissa)
      throw new NdfileError(
        'corrupt',
        `the column "${name}" holds "${text}", which is not a number of its form ${column.form}.`,
      )
    if (decimals > 0 && !mantissa.includes('.') && Number(mantissa) !== 0) {
      reportPoint(
        `the column "${name}" has numbers without a decimal point; they are read as written, though ${column.form} once implied one`,
      )
    }
    return Number(`${mantissa}e${exponent ?? bare ?? 0}`) * scaling.scale + (scaling.zero || -0)
  }

  return {
    type,
    marker,
    convert(bytes) {
      const text = fromCodes(bytes).replaceAll('\0', ' ')
      const values = Array.from({ length: bytes.length / width }, (_, row) =>
        parse(text.slice(row * width, (row + 1) * width).trim()),
      )
      return storedBytes(encode(createArray(values, { dtype: type }).data, values.length, type))
    },
  }
}
