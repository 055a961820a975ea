/** Goes through a Fortran file a record at a time, as the program that wrote it did. */
import {
  type ByteOrder,
  type DTypeOf,
  decodeText,
  describeType,
  formatShape,
  type NDArray,
  NdfileError,
  type Shape,
  type TypeSpec,
} from '@ndfile/core'
import { at } from '../../base/locate'
import type { Scope } from '../../base/scope'
import { readBytes } from '../../base/source'
import { describedArray } from '../../ops/described'
import type { MarkerSize } from '../../ops/options'
import { NUL, paddedWith } from '../../ops/padding'
import { readArray } from '../../ops/read'
import { type ArrayHeader, byteLengthOf, stridedVariable } from '../../storage/strided'
import type { Unit } from './unit'

/** A single value of a type, or a column-major array of it. One length in a record may be -1. */
export type RecordItem = TypeSpec | { readonly dtype: TypeSpec; readonly shape: Shape }

type ArrayOfItem<Item> = NDArray<
  DTypeOf<Item extends TypeSpec ? Item : Item extends { dtype: infer Spec extends TypeSpec } ? Spec : never>
>

/** Types that name no byte order take the file's. A failed read leaves the position where it was. */
export interface FortranReader extends AsyncDisposable {
  readonly byteOrder: ByteOrder
  readonly marker?: MarkerSize
  /** The number of records. */
  readonly count: number
  /** The record that is read next, from 0. */
  readonly position: number
  skip(records?: number): void
  seek(record: number): void
  /** The bytes of the next record, or `undefined` after the last. */
  next(): Promise<Uint8Array | undefined>
  /** The next record as one column-major array; by default a vector. */
  read<const Spec extends TypeSpec>(dtype: Spec, shape?: Shape): Promise<NDArray<DTypeOf<Spec>>>
  /** The next record as several arrays, which must fill it. */
  readMany<const Items extends readonly RecordItem[]>(
    items: Items,
  ): Promise<{ [I in keyof Items]: ArrayOfItem<Items[I]> }>
  /** The next record as text, without the blanks that pad it. */
  readString(): Promise<string>
  close(): Promise<void>
}

export function recordCursor(unit: Unit, label: string, scope: Scope): FortranReader {
  let position = 0

  function seek(record: number): void {
    if (!Number.isInteger(record) || record < 0 || record > unit.count) {
      throw new NdfileError('usage', `${label}: there is no record ${record}; the file has ${unit.count}.`)
    }
    position = record
  }

  /** Moves on at once, so that reads which are started together take successive records. */
  function take<T>(read: (start: number, length: number) => Promise<T>): Promise<T> {
    const record = position
    return at(`${label}: record ${record}`, async () => {
      if (record === unit.count)
        throw new NdfileError('not-found', `the file ends after ${unit.count} records.`)
      position++
      return read(unit.startOf(record), unit.startOf(record + 1) - unit.startOf(record)).catch(
        (error: unknown) => {
          position = record
          throw error
        },
      )
    })
  }

  function readMany<const Items extends readonly RecordItem[]>(
    items: Items,
  ): Promise<{ [I in keyof Items]: ArrayOfItem<Items[I]> }>
  function readMany(items: readonly RecordItem[]): Promise<readonly NDArray[]> {
    return take(async (start, length) => {
      const arrays: NDArray[] = []
      let offset = start
      for (const header of layOut(items, length, unit)) {
        arrays.push(await readArray(paddedWith(stridedVariable(unit.data, offset, header), NUL)))
        offset += byteLengthOf(header)
      }
      return arrays
    })
  }

  function read<const Spec extends TypeSpec>(dtype: Spec, shape?: Shape): Promise<NDArray<DTypeOf<Spec>>>
  async function read(dtype: TypeSpec, shape: Shape = [-1]): Promise<NDArray> {
    return (await readMany([{ dtype, shape }]))[0]
  }

  const bytes = (): Promise<Uint8Array> => take((start, length) => readBytes(unit.data, start, length))
  const close = (): Promise<void> => scope.close()
  return {
    byteOrder: unit.byteOrder,
    marker: unit.marker,
    count: unit.count,
    get position() {
      return position
    },
    seek,
    skip: (records = 1) => seek(position + records),
    next: async () => (position < unit.count ? bytes() : undefined),
    read,
    readMany,
    readString: async () => decodeText(await bytes()).replace(/[ \0]+$/, ''),
    close,
    [Symbol.asyncDispose]: close,
  }
}

function layOut(items: readonly RecordItem[], length: number, { byteOrder, access }: Unit): ArrayHeader[] {
  const describe = (room: number): ArrayHeader[] =>
    items.map((item) =>
      describedArray(
        {
          ...(typeof item === 'object' && 'shape' in item ? item : { dtype: item, shape: [] }),
          layout: 'F',
          byteOrder,
        },
        room,
      ),
    )
  const total = (headers: readonly ArrayHeader[]): number =>
    headers.reduce((sum, header) => sum + byteLengthOf(header), 0)
  // With no room, an open length is 0; so the first pass measures everything else.
  const headers = describe(length - total(describe(0)))
  if (total(headers) === length || (access === 'direct' && total(headers) < length)) return headers
  const described = headers.map(({ type, shape }) => `${describeType(type)} ${formatShape(shape)}`).join(', ')
  throw new NdfileError('usage', `it has ${length} bytes, and ${described} would take ${total(headers)}.`)
}
