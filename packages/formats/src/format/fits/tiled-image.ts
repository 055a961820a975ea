/** A tile-compressed image is a binary table with a row for each tile. Its own keywords start with Z. */
import { packedStrides, type Shape, sizeOf } from '@ndfile/core'
import { chunkedVariable, type StoredChunk } from '../../storage/chunked'
import { type UnsupportedNode, unsupportedNode, type VariableNode } from '../../tree/nodes'
import type { ReadCard } from './cards'
import { pixelType } from './hdu'
import { damaged, type Header } from './header'
import { type TableContext, tableShape } from './table'
import { TileTable } from './tile-table'

const CODECS: Readonly<Record<string, string | undefined>> = {
  RICE_1: 'Rice',
  RICE_ONE: 'Rice',
  GZIP_1: 'gzip',
  GZIP_2: 'shuffle, gzip',
  HCOMPRESS_1: 'HCOMPRESS',
  PLIO_1: 'PLIO',
  NOCOMPRESS: 'tiles',
}

const TABLE_KEYWORDS =
  /^(XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|TFIELDS|THEAP|T(TYPE|FORM|SCAL|ZERO|NULL)\d+|CHECKSUM|DATASUM)$/
const CODEC_KEYWORDS =
  /^Z(IMAGE|CMPTYPE|TILE\d+|NAME\d+|VAL\d+|MASKCMP|QUANTIZ|DITHER0|SCALE|ZERO|BLANK|SIMPLE|TENSION|EXTEND|BLOCKED|[PG]COUNT|HECKSUM|DATASUM)$/

/** The header of the image itself. */
export function imageCards({ cards }: Header): ReadCard[] {
  return cards
    .filter(({ keyword }) => !TABLE_KEYWORDS.test(keyword) && !CODEC_KEYWORDS.test(keyword))
    .map((card) =>
      /^Z(BITPIX|NAXIS\d*)$/.test(card.keyword)
        ? { ...card, keyword: card.keyword.slice(1), image: undefined }
        : card,
    )
}

/** Gives the stored values, big-endian, like any other image. */
export function tiledImage(context: TableContext): VariableNode | UnsupportedNode {
  const { header } = context.hdu
  const shape = header.axes('ZNAXIS')
  const compression = Object.hasOwn(CODECS, header.text('ZCMPTYPE')) && CODECS[header.text('ZCMPTYPE')]
  if (!compression)
    return unsupportedNode(
      `${header.text('ZCMPTYPE')} image`,
      'only Rice, gzip, HCOMPRESS and PLIO tiles can be read. Unpack it with the program that made it.',
      shape,
    )

  const isLossy = compression === 'HCOMPRESS' && header.text('ZNAME1') === 'SCALE' && header.number('ZVAL1')
  if (isLossy && (header.get('ZBLANK') ?? header.get('BLANK')) !== undefined)
    context.warn('lossy HCOMPRESS does not keep undefined pixels, so some may now look like data')

  // By default a tile is one row.
  const grid = shape.map((length, axis) =>
    Math.max(
      Math.min(header.count(`ZTILE${shape.length - axis}`, axis === shape.length - 1 ? length : 1), length),
      1,
    ),
  )
  const counts = shape.map((length, axis) => Math.ceil(length / grid[axis]))
  if (sizeOf(counts) !== tableShape(header).rows)
    throw damaged(`the image has ${sizeOf(counts)} tiles, and its table ${tableShape(header).rows} rows`)
  const table = new TileTable(context, pixelType(header, 'ZBITPIX'))
  const outline = { type: table.type, shape, layout: 'C' } as const
  const strides = packedStrides(counts, 'C', 1)
  const locate = (cell: Shape): Promise<StoredChunk> =>
    table.tile(
      cell.reduce((row, index, axis) => row + index * strides[axis], 0),
      sizeOf(grid.map((length, axis) => Math.min(length, shape[axis] - cell[axis] * length))),
    )
  return { ...chunkedVariable({ ...outline, chunks: grid, cutsEdges: true, locate }), compression }
}
