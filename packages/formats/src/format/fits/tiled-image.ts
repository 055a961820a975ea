/** A tile-compressed image is a binary table with a row for each tile. Its own keywords start with Z. */
import {
  allowLoss,
  bytesOf,
  castStored,
  checkLimit,
  type DataType,
  type DType,
  decode,
  isFloat,
  numberType,
  packedArray,
  packedStrides,
  readUnsigned,
  sizeOf,
  storedBytes,
  unshuffle,
} from '@ndfile/core'
import { type ByteSource, readBytes } from '../../base/source'
import { Inflater } from '../../io/inflate'
import { readArray, toNumbers } from '../../ops/read'
import { decodeHcompress } from '../../storage/codecs/hcompress'
import { decodePlio } from '../../storage/codecs/plio'
import { dequantize } from '../../storage/codecs/quantize'
import { decodeRice } from '../../storage/codecs/rice'
import { readTiled } from '../../storage/grid'
import { gatherRegion } from '../../storage/in-memory'
import { stridedVariable } from '../../storage/strided'
import { type UnsupportedNode, unsupportedNode, type VariableNode } from '../../tree/nodes'
import { type BinaryColumn, binaryColumns, cellFinder, NUMBER_FORMS } from './binary-table'
import type { ReadCard } from './cards'
import { BITPIX, pixelType } from './hdu'
import { damaged, type Header } from './header'
import { type TableContext, tableShape } from './table'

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
  const outline = { type: pixelType(header, 'ZBITPIX'), shape, layout: 'C' } as const
  const decoder = new TileDecoder(context, outline.type)
  const strides = packedStrides(counts, 'C', 1)
  return {
    kind: 'array',
    ...outline,
    attrs: {},
    compression,
    chunks: grid,
    read: (region) =>
      readTiled(outline, grid, region, async (tile) => {
        const row = tile.cell.reduce((index, start, axis) => index + start * strides[axis], 0)
        return gatherRegion(
          await decoder.tile(row, sizeOf(tile.extent)),
          { ...outline, shape: tile.extent },
          tile.within,
        )
      }),
  }
}

class TileDecoder {
  readonly #header: Header
  readonly #type: DataType
  readonly #columns: Map<string, BinaryColumn>
  readonly #find: ReturnType<typeof cellFinder>

  constructor(context: TableContext, type: DataType) {
    this.#header = context.hdu.header
    this.#type = type
    this.#columns = new Map(binaryColumns(context).map((column) => [column.name.toUpperCase(), column]))
    this.#find = cellFinder(context)
  }

  async #cell(name: string, row: number): Promise<{ bytes: ByteSource; type: DataType } | undefined> {
    const column = this.#columns.get(name)
    const cell = column && (await this.#find(column, row))
    return cell?.count
      ? { bytes: cell.bytes, type: numberType(NUMBER_FORMS.get(column?.letter ?? '') ?? 'uint8', 'big') }
      : undefined
  }

  /** From the tile's row, or else from the header. */
  async #number(name: string, row: number): Promise<number | undefined> {
    const cell = await this.#cell(name, row)
    return cell
      ? toNumbers(
          await readArray(stridedVariable(cell.bytes, 0, { type: cell.type, shape: [1], layout: 'C' })),
        )[0]
      : this.#header.number(name)
  }

  #parameter(name: string, absent: number): number {
    for (let i = 1; this.#header.get(`ZNAME${i}`) !== undefined; i++) {
      if (this.#header.text(`ZNAME${i}`).toUpperCase() !== name) continue
      const value = this.#header.get(`ZVAL${i}`)
      return typeof value === 'boolean' ? Number(value) : this.#header.count(`ZVAL${i}`)
    }
    return absent
  }

  async tile(row: number, count: number): Promise<Uint8Array> {
    const finish = (bytes: Uint8Array, type: DataType): Uint8Array =>
      storedBytes(castStored(bytes, count, type, this.#type, { onLoss: allowLoss }))
    const main = await this.#cell('COMPRESSED_DATA', row)
    if (!main) {
      // A tile that could not be quantized is kept as floats.
      const zipped = await this.#cell('GZIP_COMPRESSED_DATA', row)
      if (zipped) return gunzip(zipped.bytes, count * this.#type.itemSize)
      const plain = await this.#cell('UNCOMPRESSED_DATA', row)
      if (!plain) throw damaged(`tile ${row} has no data`)
      return finish(await readBytes(plain.bytes, 0, count * plain.type.itemSize, `tile ${row}`), plain.type)
    }

    const method = this.#header.text('ZQUANTIZ')
    const scale = isFloat(this.#type) && method !== 'NONE' ? await this.#number('ZSCALE', row) : undefined
    const { bytes, type } = await this.#decompress(
      main.bytes,
      count,
      isFloat(this.#type) && scale === undefined,
    )
    if (scale === undefined) return finish(bytes, type)
    const values = dequantize(toNumbers(packedArray<DType>(type, decode(bytes, count, type), [count], 'C')), {
      scale,
      zero: (await this.#number('ZZERO', row)) ?? 0,
      blank: (await this.#number('ZBLANK', row)) ?? this.#header.number('BLANK'),
      dither: method === 'SUBTRACTIVE_DITHER_1' ? 1 : method === 'SUBTRACTIVE_DITHER_2' ? 2 : 0,
      seed: row + (this.#header.number('ZDITHER0') ?? 1) - 1,
    })
    return finish(bytesOf(values), numberType('float64'))
  }

  async #decompress(
    source: ByteSource,
    count: number,
    holdsFloats: boolean,
  ): Promise<{ bytes: Uint8Array; type: DataType }> {
    const codec = this.#header.text('ZCMPTYPE')
    if (codec.startsWith('RICE')) {
      const [pixelBytes, blockSize] = [this.#parameter('BYTEPIX', 4), this.#parameter('BLOCKSIZE', 32)]
      if (
        holdsFloats ||
        (pixelBytes !== 1 && pixelBytes !== 2 && pixelBytes !== 4) ||
        blockSize < 1 ||
        count > 3 * blockSize * source.size
      ) {
        throw damaged(
          `${source.size} bytes of Rice code cannot be ${count} pixels of ${pixelBytes} bytes in blocks of ${blockSize}`,
        )
      }
      checkLimit('arrayBytes', 4 * count)
      return {
        bytes: bytesOf(decodeRice(await readBytes(source, 0, source.size), count, blockSize, pixelBytes)),
        type: numberType('int32'),
      }
    }

    if (codec === 'HCOMPRESS_1' || codec === 'PLIO_1') {
      if (holdsFloats) throw damaged(`${codec} holds integers, and there is no ZSCALE to make floats of them`)
      checkLimit('arrayBytes', 8 * count)
      const bytes = await readBytes(source, 0, source.size)
      // PLIO has no negative numbers, so unsigned pixels go into it with their BZERO already added.
      const zero = this.#type.dtype === 'int16' && this.#header.number('BZERO') === 2 ** 15 ? 2 ** 15 : 0
      const pixels =
        codec === 'PLIO_1'
          ? decodePlio(bytes, count).map((pixel) => pixel - zero)
          : decodeHcompress(bytes, count, this.#type.itemSize, this.#parameter('SMOOTH', 0) > 0)
      return { bytes: bytesOf(pixels), type: numberType('int32') }
    }

    // Writers differ in how wide they make the pixels of a tile; gzip's last four bytes tell.
    const length =
      codec === 'NOCOMPRESS'
        ? source.size
        : readUnsigned(await readBytes(source, source.size - 4, 4, 'a tile'), 0, 4)
    const size = length / count
    const dtype = BITPIX.get(8 * (holdsFloats ? -size : size))
    if (!dtype) throw damaged(`a tile of ${count} pixels holds ${length} bytes`)
    const bytes = codec === 'NOCOMPRESS' ? await readBytes(source, 0, length) : await gunzip(source, length)
    return { bytes: codec === 'GZIP_2' ? unshuffle(bytes, size) : bytes, type: numberType(dtype, 'big') }
  }
}

function gunzip(source: ByteSource, length: number): Promise<Uint8Array> {
  return readBytes(new Inflater().open(source, 'gzip', length), 0, length)
}
