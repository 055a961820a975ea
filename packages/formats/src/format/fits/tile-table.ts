/** Says where each tile of a compressed image is, and what its codecs are. */
import { type DataType, isFloat, numberType, readUnsigned, viewOf } from '@ndfile/core'
import { readBytes } from '../../base/source'
import { readArray, toNumbers } from '../../ops/read'
import type { StoredChunk } from '../../storage/chunked'
import type { Quantization } from '../../storage/codecs/quantize'
import type { CodecStep } from '../../storage/codecs/registry'
import type { Span } from '../../storage/spans'
import { stridedVariable } from '../../storage/strided'
import { type BinaryColumn, binaryColumns, cellFinder, NUMBER_FORMS } from './binary-table'
import { BITPIX } from './hdu'
import { damaged, type Header } from './header'
import type { TableContext } from './table'

const GZIP: CodecStep = { name: 'zlib', wrapper: 'gzip' }
const [INT32, FLOAT64] = [numberType('int32'), numberType('float64')]

interface Encoding {
  readonly storedAs: DataType
  readonly codecs: CodecStep[]
}

const RICE_PIXELS = { 1: 'uint8', 2: 'int16', 4: 'int32' } as const

function integerEncoding(codec: CodecStep): Encoding {
  const storedAs = codec.name === 'rice' ? numberType(RICE_PIXELS[codec.pixelBytes], 'big') : INT32
  return { storedAs, codecs: [codec] }
}

export class TileTable {
  /** Of the values that tiles give. Integers with a ZBLANK for each tile have no one marker, so they give floats. */
  readonly type: DataType
  readonly #header: Header
  readonly #pixel: DataType
  readonly #columns: Map<string, BinaryColumn>
  readonly #find: ReturnType<typeof cellFinder>
  readonly #kind: string
  #integerEncoding: Encoding | undefined

  constructor(context: TableContext, pixel: DataType) {
    this.#header = context.hdu.header
    this.#pixel = pixel
    this.#kind = this.#header.text('ZCMPTYPE')
    this.#columns = new Map(binaryColumns(context).map((column) => [column.name.toUpperCase(), column]))
    this.#find = cellFinder(context)
    const hasBlanks = this.#columns.has('ZBLANK') && !isFloat(pixel)
    const widens = hasBlanks && pixel.itemSize <= INT32.itemSize
    this.type = widens ? numberType(pixel.itemSize <= 2 ? 'float32' : 'float64', 'big') : pixel
    if (this.#columns.has('NULL_PIXEL_MASK') || (hasBlanks && !widens))
      context.warn('its undefined pixels are marked in a column that is not read, so they look like data')
  }

  async tile(row: number, count: number): Promise<StoredChunk> {
    const main = await this.#cell('COMPRESSED_DATA', row)
    const givesFloats = isFloat(this.type)
    const quantization = givesFloats ? await this.#quantization(row, main !== undefined) : undefined
    const [{ source, offset, length }, encoding] = main
      ? [main, await this.#compression(main, count, givesFloats && !quantization)]
      : await this.#fallback(row)
    return { source, offset, length, codecs: this.#steps(encoding, quantization) }
  }

  #steps({ storedAs, codecs }: Encoding, quantization: Quantization | undefined): readonly CodecStep[] {
    const { type } = this
    if (!quantization)
      return storedAs.dtype === type.dtype && storedAs.byteOrder === type.byteOrder
        ? codecs
        : [{ name: 'cast', type, storedAs }, ...codecs]
    return [
      { name: 'cast', type, storedAs: FLOAT64 },
      { name: 'quantize', ...quantization },
      { name: 'cast', type: INT32, storedAs },
      ...codecs,
    ]
  }

  /** A tile that could not be quantized is kept as its pixels are. */
  async #fallback(row: number): Promise<[Span, Encoding]> {
    const zipped = await this.#cell('GZIP_COMPRESSED_DATA', row)
    if (zipped) return [zipped, { storedAs: this.#pixel, codecs: [GZIP] }]
    const plain = await this.#cell('UNCOMPRESSED_DATA', row)
    if (!plain) throw damaged(`tile ${row} has no data`)
    return [plain, { storedAs: plain.type, codecs: [] }]
  }

  /** How a tile's integers become floats, if they do. */
  async #quantization(row: number, isCompressed: boolean): Promise<Quantization | undefined> {
    const blank = (await this.#number('ZBLANK', row)) ?? this.#header.number('BLANK')
    if (!isFloat(this.#pixel)) return { scale: 1, zero: 0, blank, dither: 0, seed: 0 }
    const method = this.#header.text('ZQUANTIZ')
    const scale = isCompressed && method !== 'NONE' ? await this.#number('ZSCALE', row) : undefined
    if (scale === undefined) return undefined
    return {
      scale,
      zero: (await this.#number('ZZERO', row)) ?? 0,
      blank,
      dither: method === 'SUBTRACTIVE_DITHER_1' ? 1 : method === 'SUBTRACTIVE_DITHER_2' ? 2 : 0,
      seed: row + (this.#header.number('ZDITHER0') ?? 1) - 1,
    }
  }

  async #compression(
    { source, offset, length }: Span,
    count: number,
    holdsFloats: boolean,
  ): Promise<Encoding> {
    const kind = this.#kind
    if (kind !== 'NOCOMPRESS' && !kind.startsWith('GZIP')) {
      if (holdsFloats) throw damaged(`${kind} holds integers, and there is no ZSCALE to make floats of them`)
      this.#integerEncoding ??= integerEncoding(this.#describeCodec(kind))
      const [codec] = this.#integerEncoding.codecs
      if (codec.name === 'rice' && count > 3 * codec.blockSize * length)
        throw damaged(
          `${length} bytes of Rice code cannot be ${count} pixels in blocks of ${codec.blockSize}`,
        )
      return this.#integerEncoding
    }
    // Writers differ in how wide they make the pixels of a tile; gzip's last four bytes tell.
    const size =
      kind === 'NOCOMPRESS'
        ? length
        : readUnsigned(await readBytes(source, offset + length - 4, 4, 'a tile'), 0, 4)
    const itemSize = size / count
    const dtype = BITPIX.get(8 * (holdsFloats ? -itemSize : itemSize))
    if (!dtype) throw damaged(`a tile of ${count} pixels holds ${size} bytes`)
    const codecs: CodecStep[] = kind === 'GZIP_2' ? [{ name: 'shuffle', itemSize }, GZIP] : [GZIP]
    return { storedAs: numberType(dtype, 'big'), codecs: kind === 'NOCOMPRESS' ? [] : codecs }
  }

  #describeCodec(kind: string): CodecStep {
    const { dtype, itemSize } = this.#pixel
    if (kind === 'HCOMPRESS_1')
      return { name: 'hcompress', pixelBytes: itemSize, smooth: this.#parameter('SMOOTH', 0) > 0 }
    if (kind === 'PLIO_1')
      return {
        name: 'plio',
        zero: dtype === 'int16' && this.#header.number('BZERO') === 2 ** 15 ? 2 ** 15 : 0,
      }
    const [pixelBytes, blockSize] = [this.#parameter('BYTEPIX', 4), this.#parameter('BLOCKSIZE', 32)]
    if (pixelBytes === 1 || pixelBytes === 2 || pixelBytes === 4)
      return { name: 'rice', pixelBytes, blockSize }
    throw damaged(`Rice code cannot hold pixels of ${pixelBytes} bytes`)
  }

  #parameter(name: string, absent: number): number {
    for (let i = 1; this.#header.get(`ZNAME${i}`) !== undefined; i++) {
      if (this.#header.text(`ZNAME${i}`).toUpperCase() !== name) continue
      const value = this.#header.get(`ZVAL${i}`)
      return typeof value === 'boolean' ? Number(value) : this.#header.count(`ZVAL${i}`)
    }
    return absent
  }

  async #cell(name: string, row: number): Promise<(Span & { type: DataType }) | undefined> {
    const column = this.#columns.get(name)
    const cell = column && (await this.#find(column, row))
    if (!column || !cell?.count) return undefined
    const { source, offset, length } = cell
    return { source, offset, length, type: numberType(NUMBER_FORMS.get(column.letter) ?? 'uint8', 'big') }
  }

  /** From the tile's row, or else from the header. */
  async #number(name: string, row: number): Promise<number | undefined> {
    const cell = await this.#cell(name, row)
    if (!cell) return this.#header.number(name)
    const { source, offset, type } = cell
    if (type.dtype === 'float64') return viewOf(await readBytes(source, offset, 8)).getFloat64(0)
    return toNumbers(await readArray(stridedVariable(source, offset, { type, shape: [1], layout: 'C' })))[0]
  }
}
