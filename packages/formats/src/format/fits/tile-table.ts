/** Says where each tile of a compressed image is, and what its codecs are. */
import { type DataType, isFloat, numberType, readUnsigned } from '@ndfile/core'
import { readBytes } from '../../base/source'
import { readArray, toNumbers } from '../../ops/read'
import type { StoredChunk } from '../../storage/chunked'
import type { CodecStep } from '../../storage/codecs/registry'
import type { Span } from '../../storage/spans'
import { stridedVariable } from '../../storage/strided'
import { type BinaryColumn, binaryColumns, cellFinder, NUMBER_FORMS } from './binary-table'
import { BITPIX } from './hdu'
import { damaged, type Header } from './header'
import type { TableContext } from './table'

const GZIP: CodecStep = { name: 'zlib', wrapper: 'gzip' }
const [INT32, FLOAT64] = [numberType('int32'), numberType('float64')]

export class TileTable {
  readonly #header: Header
  readonly #type: DataType
  readonly #columns: Map<string, BinaryColumn>
  readonly #find: ReturnType<typeof cellFinder>
  #integerCodec: CodecStep | undefined

  constructor(context: TableContext, type: DataType) {
    this.#header = context.hdu.header
    this.#type = type
    this.#columns = new Map(binaryColumns(context).map((column) => [column.name.toUpperCase(), column]))
    this.#find = cellFinder(context)
  }

  async tile(row: number, count: number): Promise<StoredChunk> {
    const type = this.#type
    const main = await this.#cell('COMPRESSED_DATA', row)
    if (!main) {
      // A tile that could not be quantized is kept as floats.
      const zipped = await this.#cell('GZIP_COMPRESSED_DATA', row)
      if (zipped) return { ...zipped, codecs: [GZIP] }
      const plain = await this.#cell('UNCOMPRESSED_DATA', row)
      if (!plain) throw damaged(`tile ${row} has no data`)
      return { ...plain, codecs: [{ name: 'cast', type, storedAs: plain.type }] }
    }

    const method = this.#header.text('ZQUANTIZ')
    const scale = isFloat(type) && method !== 'NONE' ? await this.#number('ZSCALE', row) : undefined
    const { storedAs, codecs } = await this.#compression(main, count, isFloat(type) && scale === undefined)
    if (scale === undefined) return { ...main, codecs: [{ name: 'cast', type, storedAs }, ...codecs] }
    const quantize: CodecStep = {
      name: 'quantize',
      scale,
      zero: (await this.#number('ZZERO', row)) ?? 0,
      blank: (await this.#number('ZBLANK', row)) ?? this.#header.number('BLANK'),
      dither: method === 'SUBTRACTIVE_DITHER_1' ? 1 : method === 'SUBTRACTIVE_DITHER_2' ? 2 : 0,
      seed: row + (this.#header.number('ZDITHER0') ?? 1) - 1,
    }
    return {
      ...main,
      codecs: [
        { name: 'cast', type, storedAs: FLOAT64 },
        quantize,
        { name: 'cast', type: INT32, storedAs },
        ...codecs,
      ],
    }
  }

  async #compression(
    { source, offset, length }: Span,
    count: number,
    holdsFloats: boolean,
  ): Promise<{ storedAs: DataType; codecs: CodecStep[] }> {
    const kind = this.#header.text('ZCMPTYPE')
    if (kind !== 'NOCOMPRESS' && !kind.startsWith('GZIP')) {
      if (holdsFloats) throw damaged(`${kind} holds integers, and there is no ZSCALE to make floats of them`)
      this.#integerCodec ??= this.#describeCodec(kind)
      const codec = this.#integerCodec
      if (codec.name === 'rice' && count > 3 * codec.blockSize * length)
        throw damaged(
          `${length} bytes of Rice code cannot be ${count} pixels in blocks of ${codec.blockSize}`,
        )
      return { storedAs: INT32, codecs: [codec] }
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
    const { dtype, itemSize } = this.#type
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
    return { ...cell, type: numberType(NUMBER_FORMS.get(column.letter) ?? 'uint8', 'big') }
  }

  /** From the tile's row, or else from the header. */
  async #number(name: string, row: number): Promise<number | undefined> {
    const cell = await this.#cell(name, row)
    if (!cell) return this.#header.number(name)
    const { source, offset, type } = cell
    return toNumbers(await readArray(stridedVariable(source, offset, { type, shape: [1], layout: 'C' })))[0]
  }
}
