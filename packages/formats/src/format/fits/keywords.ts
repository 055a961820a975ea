/** What the standard asks of its reserved keywords. */
import type { CardValue } from './cards'

/** These describe how the data is stored, so they are always made afresh. */
export const STRUCTURAL =
  /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|EXTEND|[PG]COUNT|GROUPS|BLOCKED|BSCALE|BZERO|BLANK|CHECKSUM|DATASUM|TFIELDS|THEAP|(NAXIS|T(TYPE|FORM|DIM|SCAL|ZERO|NULL|BCOL)|P(TYPE|SCAL|ZERO))\d[\w-]*|END|CONTINUE|HIERARCH|ZIMAGE|ZTABLE)$/

/** A keyword that belongs to one column, such as TUNIT3 or TCRVL2A: its stem, the column, and the rest. */
export const COLUMN_KEYWORD =
  /^(T(?:UNIT|DISP|COMM|UCD|UTYP|[LD]M(?:IN|AX)|C(?:TYP|UNI|RVL|RPX|DLT|ROT)))(\d+)([A-Z]?)$/

/** A keyword of world coordinates, with the one or two axes that it is about. */
const AXIS_KEYWORD =
  /^(?:(?:C(?:RPIX|RVAL|DELT|ROTA|RDER|SYER|TYPE|UNIT|NAME)|P[VS])(\d+)|(?:PC|CD)(\d+)_(\d+))/

const AXIS_COUNT = /^WCSAXES[A-Z]?$/

function axesOf(keyword: string): number[] {
  return (AXIS_KEYWORD.exec(keyword) ?? []).slice(1).flatMap((axis) => (axis ? [Number(axis)] : []))
}

/** WCSAXES has to come before the cards of the axes that it counts. */
export function withAxisCountsFirst(images: readonly string[]): string[] {
  const isCount = (image: string): boolean => AXIS_COUNT.test(image.slice(0, 8).trimEnd())
  const first = images.findIndex((image) => AXIS_KEYWORD.test(image))
  if (first < 0) return [...images]
  const rest = images.slice(first)
  return [...images.slice(0, first), ...rest.filter(isCount), ...rest.filter((image) => !isCount(image))]
}

function isDate(value: CardValue): boolean {
  const text = String(value).replace(/^(\d\d)\/(\d\d)\/(\d\d)$/, '19$3-$2-$1')
  const [, day] = /^(\d{4}-\d\d-\d\d)(T([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d*)?)?$/.exec(text) ?? []
  return text === '' || (day !== undefined && new Date(day).toJSON()?.startsWith(day) === true)
}

type Rule = [keywords: RegExp, allows: (value: CardValue, others: readonly string[]) => boolean]

const VALUE_RULES: readonly Rule[] = [
  [/^(EXTVER|EXTLEVEL|WCSAXES[A-Z]?)$/, Number.isInteger],
  [
    /^(EPOCH|DATAM(IN|AX)|MJD-(OBS|AVG)|OBSGEO-[XYZ]|RESTFREQ|(EQUINOX|REST(FRQ|WAV)|VELOSYS|ZSOURCE|VELANGL|L(ON|AT)POLE)[A-Z]?)$|^(C(RVAL|RPIX|DELT|ROTA|RDER|SYER)|TC(RVL|RPX|DLT|ROT)|PV)\d|^(CD|PC)\d+_\d/,
    (value) => typeof value === 'number',
  ],
  [
    /^(ORIGIN|AUTHOR|CREATOR|REFERENC|TELESCOP|INSTRUME|OBSERVER|OBJECT|EXTNAME|BUNIT|RADECSYS|(RADESYS|SPECSYS|SSYS(OBS|SRC))[A-Z]?)$|^(C(TYPE|UNIT|NAME)|T(UNIT|DISP|CTYP|CUNI)|PS)\d/,
    (value) => typeof value === 'string',
  ],
  [/^DATE[\w-]{0,4}$/, isDate],
]

const oneOf = (words: string) => (value: CardValue) => words.split(' ').includes(String(value).trimEnd())

/** Observatories break these, and the programs that read their files expect it. */
const STRICT_RULES: readonly Rule[] = [
  [/^(RADECSYS|RADESYS[A-Z]?)$/, oneOf('ICRS FK5 FK4 FK4-NO-E GAPPT')],
  [
    /^(SPECSYS|SSYSOBS|SSYSSRC)[A-Z]?$/,
    oneOf('TOPOCENT GEOCENTR BARYCENT HELIOCEN LSRK LSRD GALACTOC LOCALGRP CMBDIPOL SOURCE'),
  ],
  [/^CDELT\d/, (value) => value !== 0],
  [/^C(RDER|SYER)\d/, (value) => Number(value) >= 0],
  [AXIS_COUNT, (value, others) => others.flatMap(axesOf).every((axis) => axis <= Number(value))],
  [/^(CD\d+_\d+|CROTA\d+)$/, (_, others) => !others.some((other) => /^PC\d+_\d+$/.test(other))],
  [/^(C[A-Z]{4}|P[VSC]|CD)0+(_|[A-Z]?$)|^(PC|CD)\d+_0+[A-Z]?$/, () => false],
]

/** `others` are the keywords of the same header. One that came from a FITS file is held to fewer rules. */
export function isAllowed(
  keyword: string,
  value: CardValue,
  others: readonly string[],
  isFromFits: boolean,
): boolean {
  return [...VALUE_RULES, ...(isFromFits ? [] : STRICT_RULES)].every(
    ([keywords, allows]) => !keywords.test(keyword) || allows(value, others),
  )
}

/** Whether TDISPn can be this for a column whose TFORMn has that letter. */
export function suitsColumn(display: string, letter: string): boolean {
  const [, code, width, digits] =
    /^([ALIBOZFDG]|E[NS]?)([1-9]\d*)(?:\.(\d+)(?:E[1-9]\d*)?)?$/.exec(display.trimEnd()) ?? []
  if (!code) return false
  if (code === 'A' || code === 'L') return letter === code && digits === undefined
  if ('IBOZ'.includes(code)) return 'BIJKX'.includes(letter) && Number(digits ?? 0) <= Number(width)
  return Number(digits) < Number(width) && (code === 'G' || !'AL'.includes(letter))
}
