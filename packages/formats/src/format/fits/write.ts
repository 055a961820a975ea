import {
  type Attributes,
  type AttributeValue,
  encodeLatin1,
  isNumber,
  isTime,
  numberType,
  roundUp,
  storedAsOf,
} from '@ndfile/core'
import { at } from '../../base/locate'
import type { Scope } from '../../base/scope'
import type { ByteSink } from '../../base/sink'
import { lossListener } from '../../ops/cast'
import type { FittedGroup } from '../../ops/fitted'
import type { EncodeOptions } from '../../ops/options'
import { Report } from '../../ops/report'
import type { Capacity } from '../../ops/writer'
import { cardImage } from './card-images'
import { CARD_SIZE, type CardValue, HeaderOrigin } from './cards'
import { Checksum, encodeChecksum, ZERO_CHECKSUM } from './checksum'
import { BLOCK_SIZE } from './header'
import { COLUMN_KEYWORD, suitsColumn, withAxisCountsFirst } from './keywords'
import { letterOf, oldColumns } from './old-header'
import { extensionName, type PlannedUnit, planUnits, type Reporter } from './plan'
import { PRIMARY } from './read'
import { NO_DATA } from './write-data'
import { attributeCards, holdsAttribute } from './write-header'

export const capacity: Capacity = {
  structure: 'tree',
  layout: { only: 'C' },
  byteOrder: 'big',
  encodings: ['utf-8'],
  nearestType(type) {
    if (isTime(type)) return numberType('int64')
    if (!isNumber(type)) return undefined
    return type.dtype === 'float16' ? numberType('float32') : storedAsOf(type) ? numberType(type.dtype) : type
  },
  holdsAttribute,
}

export const seeks = true

/** Adds extensions where the sink is not at the start of a file. */
export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const report = new Report()
  const reporter: Reporter = {
    note: (topic, path) => report.add(topic, path),
    onLoss: lossListener(options.lossy, scope.warn),
    warn: scope.warn,
  }
  const isNew = sink.position === 0
  const image = isNew ? await primaryImage(root, reporter) : undefined
  if (isNew) {
    const primary = image?.unit ?? { name: PRIMARY, data: NO_DATA, attrs: {} }
    await at(primary.name, () => writeUnit(sink, primary, root.attrs, scope))
  }
  let index = 0
  for await (const unit of planUnits(root, reporter))
    if (index++ !== image?.index) await at(unit.name, () => writeUnit(sink, unit, {}, scope))
  report.send(scope.warn)
}

/** The first image. A file that had a header of its own before that keeps it so. */
async function primaryImage(
  root: FittedGroup,
  reporter: Reporter,
): Promise<{ unit: PlannedUnit; index: number } | undefined> {
  let index = 0
  for await (const unit of planUnits(root, { ...reporter, note: () => {} })) {
    if (unit.data.kind === 'IMAGE' && unit.data.shape.length > 0)
      return HeaderOrigin.of(root.attrs) && unit.name !== PRIMARY ? undefined : { unit, index }
    index++
  }
  return undefined
}

function headerCards(unit: PlannedUnit, fileAttrs: Attributes, isPrimary: boolean, scope: Scope): string {
  const { kind, bitpix, shape, heapSize, cards, columns } = unit.data
  const name = extensionName(unit)
  const structure: [string, CardValue | undefined][] = [
    isPrimary ? ['SIMPLE', true] : ['XTENSION', kind],
    ['BITPIX', bitpix],
    ['NAXIS', shape.length],
    ...shape.toReversed().map((length, i): [string, number] => [`NAXIS${i + 1}`, length]),
    ...Object.entries(isPrimary ? { EXTEND: true } : { PCOUNT: heapSize, GCOUNT: 1 }),
    ...cards,
    ['EXTNAME', name],
  ]
  const present = structure.filter((card): card is [string, CardValue] => card[1] !== undefined)
  const written = new Set(present.map(([keyword]) => keyword))
  const old = oldColumns(unit.attrs)

  function leaveOut(keyword: string, reason: string): undefined {
    warn(`${keyword} is left out, since ${reason}`)
  }

  function rekey(keyword: string, value: AttributeValue): string | undefined {
    const [, stem, number, rest] = COLUMN_KEYWORD.exec(keyword) ?? []
    if (kind === 'BINTABLE' ? /^(BUNIT|DATAM(IN|AX))$/.test(keyword) : stem)
      return leaveOut(keyword, `FITS does not allow it in ${kind === 'BINTABLE' ? 'a table' : 'an image'}`)
    if (!stem) return isPrimary && keyword === 'INHERIT' ? undefined : keyword
    const column = old.length > 0 ? columns.indexOf(old[Number(number) - 1]) + 1 : Number(number)
    if (column < 1 || column > columns.length)
      return old.length > 0 ? undefined : leaveOut(keyword, `the table has no column ${number}`)
    const form = cards.find(([other]) => other === `TFORM${column}`)?.[1]
    if (stem === 'TDISP' && !suitsColumn(String(value), letterOf(form) ?? ''))
      return leaveOut(keyword, `"${value}" is no way to display a column of the form ${form}`)
    return `${stem}${column}${rest}`
  }
  const warn = (message: string): void => scope.warn(`${unit.name}: ${message}`)
  const described = [unit.attrs, fileAttrs].flatMap((attrs) =>
    attributeCards({ attrs, rekey, warn }, written),
  )
  const images = [
    ...present.map(([keyword, value]) => cardImage(keyword, value) ?? ''),
    ...withAxisCountsFirst(described),
  ]
  const continues = images.some((image) => image.startsWith('CONTINUE', CARD_SIZE))
  return (
    images.join('') +
    (continues && !written.has('LONGSTRN')
      ? cardImage('LONGSTRN', 'OGIP 1.0', 'long strings go on in CONTINUE cards')
      : '')
  )
}

async function writeUnit(
  sink: ByteSink,
  unit: PlannedUnit,
  fileAttrs: Attributes,
  scope: Scope,
): Promise<void> {
  const start = sink.position
  const cards = headerCards(unit, fileAttrs, start === 0, scope)
  const header = (sums: string): Uint8Array => {
    const text = `${cards}${sums.padEnd(2 * CARD_SIZE)}END`
    return encodeLatin1(text.padEnd(roundUp(text.length, BLOCK_SIZE)))
  }
  // Until the sums are known their cards are blank, so a unit that is cut off here carries no false ones.
  await sink.write(header(''))
  const dataSum = new Checksum()
  for await (const piece of unit.data.bytes()) {
    dataSum.add(piece)
    await sink.write(piece)
  }
  await sink.write(new Uint8Array(roundUp(sink.position, BLOCK_SIZE) - sink.position))

  const sums = (checksum: string): string =>
    `${cardImage('CHECKSUM', checksum, 'of the whole HDU')}${cardImage('DATASUM', String(dataSum.value), 'of the data')}`
  const unbalanced = new Checksum(dataSum.value).add(header(sums(ZERO_CHECKSUM))).value
  await sink.patch(start + cards.length, encodeLatin1(sums(encodeChecksum(unbalanced))))
}
