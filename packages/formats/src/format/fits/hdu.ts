/** A file is a chain of header-and-data units. */
import {
  hasMagic,
  NdfileError,
  type NumberDType,
  type NumberType,
  numberType,
  roundUp,
  sizeOf,
} from '@ndfile/core'
import { type ByteSource, checkRange, readUpTo } from '../../base/source'
import { BLOCK_SIZE, damaged, type Header, readHeader } from './header'

export interface Hdu {
  readonly header: Header
  readonly start: number
  readonly dataStart: number
  readonly dataSize: number
  /** With its padding, which the last unit of a file may lack. */
  readonly end: number
}

export const BITPIX: ReadonlyMap<number, NumberDType> = new Map([
  [8, 'uint8'],
  [16, 'int16'],
  [32, 'int32'],
  [64, 'int64'],
  [-32, 'float32'],
  [-64, 'float64'],
])

export function pixelType(header: Header, keyword: 'BITPIX' | 'ZBITPIX'): NumberType {
  const dtype = BITPIX.get(header.number(keyword) ?? 0)
  if (dtype) return numberType(dtype, 'big')
  throw damaged(
    `${keyword} should be one of ${[...BITPIX.keys()].join(', ')}, and is ${header.get(keyword) ?? 'missing'}`,
  )
}

export function isRandomGroups(header: Header): boolean {
  return header.get('GROUPS') === true && header.get('NAXIS1') === 0
}

export async function readHdu(source: ByteSource, start: number): Promise<Hdu> {
  const { header, end: dataStart } = await readHeader(source, start)
  const axes = header.axes('NAXIS')
  const elements = axes.length === 0 ? 0 : sizeOf(isRandomGroups(header) ? axes.slice(0, -1) : axes)
  const grouped = start > 0 || isRandomGroups(header)
  const count = grouped ? header.count('GCOUNT', 1) * (header.count('PCOUNT', 0) + elements) : elements
  const dataSize = count * pixelType(header, 'BITPIX').itemSize
  if (dataSize > 0) checkRange(source, dataStart, dataSize, 'the data')
  return { header, start, dataStart, dataSize, end: dataStart + roundUp(dataSize, BLOCK_SIZE) }
}

/** A further unit, or what the bytes are instead. */
export async function readNextHdu(source: ByteSource, start: number): Promise<Hdu | string> {
  const head = await readUpTo(source, start, 8)
  if (!hasMagic(head, 'XTENSION'.slice(0, head.length))) return 'not part of any HDU'
  try {
    return await readHdu(source, start)
  } catch (error) {
    if (error instanceof NdfileError && error.code === 'truncated') return 'an HDU that was cut short'
    throw error
  }
}
