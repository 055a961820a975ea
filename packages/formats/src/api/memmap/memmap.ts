import {
  type ArrayInput,
  applySlices,
  DATA_CLASSES,
  type DataType,
  type DType,
  type DTypeOf,
  describeType,
  formatShape,
  type Layout,
  leafTypes,
  memoryType,
  type NDArray,
  NdfileError,
  narrowed,
  packedStrides,
  parseShape,
  resolveSlice,
  type Shape,
  type Slice,
  StridedArray,
  sameShape,
  sameType,
  sizeOf,
  slotRange,
  type TypeSpec,
  typedView,
} from '@ndfile/core'
import { HeldPages } from '../../base/held-pages'
import { at, locate } from '../../base/locate'
import { Queue } from '../../base/queue'
import { Scope } from '../../base/scope'
import { resizedHeader } from '../../format/npy/header'
import { labelOf } from '../../io/label'
import { readArray, warnOfLongDoubles } from '../../ops/read'
import { sliced } from '../../ops/slice'
import { canMap, LONGEST_VIEW, Mapping } from '../../platform/node/mapping/mapping'
import { type ArrayHeader, byteLengthOf, stridedVariable } from '../../storage/strided'
import { type MapMode, type MappedFile, type MemmapOptions, openMappedFile } from './file'
import { mappedCopy, type Storage } from './private-copy'
import { writeSlice } from './values'

export interface MemoryMap<D extends DType = DType> extends AsyncDisposable {
  readonly mode: MapMode
  readonly dtype: D
  readonly type: DataType
  readonly shape: number[]
  readonly layout: Layout
  /** The file's own memory. Throws, with the reason, where that cannot be an array. */
  readonly array: NDArray<D>
  /** The same memory as bytes. It is a Buffer, so `indexOf` searches it. */
  readonly bytes: Uint8Array
  /** Like `array.slice`, and also for a file of over 4 GiB, as long as the slice spans less. */
  view(slice: Slice): NDArray<D>
  /** A copy of a slice, for any type, byte order and size. */
  read(slice?: Slice): Promise<NDArray<D>>
  /** Values broadcast as in NumPy. If one does not fit the type, nothing is written. */
  write(slice: Slice, values: ArrayInput | NDArray): Promise<void>
  /** Makes the slowest axis longer, filling it with zeros. Earlier views stay valid. */
  grow(shape: Shape): Promise<void>
  /** Waits until all changes are on the disk. */
  flush(): Promise<void>
  /** Afterwards, old views do not reach the file, and `get` and `set` on them throw. */
  close(): Promise<void>
}

/** Maps a raw or .npy file into memory. */
export function memmap<const Spec extends TypeSpec = DType>(
  path: string | URL,
  options?: MemmapOptions & { dtype?: Spec },
): Promise<MemoryMap<DTypeOf<Spec>>>
export function memmap(path: string | URL, options: MemmapOptions = {}): Promise<MemoryMap> {
  const label = labelOf(path)
  return Scope.open(options, async (outer) => {
    const scope = outer.within(label)
    return new FileMap(
      await at(label, () => openMappedFile(path, options, scope)),
      options.mode ?? 'r',
      label,
      scope,
    )
  })
}

class FileMap implements MemoryMap {
  readonly mode: MapMode
  readonly #file: MappedFile
  readonly #label: string
  readonly #scope: Scope
  readonly #queue: Queue
  readonly #storage: Storage
  /** The last covers the array as it is now; the others are from before it grew. */
  readonly #mappings: Mapping[] = []
  #header: ArrayHeader
  #current: { mapping?: Mapping; array?: NDArray; bytes?: Uint8Array } = {}
  #closed = false

  constructor(file: MappedFile, mode: MapMode, label: string, scope: Scope) {
    this.mode = mode
    this.#file = file
    this.#label = label
    this.#scope = scope
    this.#queue = new Queue(label)
    this.#header = file.header
    const { store } = file
    this.#storage =
      mode !== 'c' ? store : canMap() ? mappedCopy(store.size, () => this.#mapping()) : new HeldPages(store)
  }

  get type(): DataType {
    return this.#header.type
  }

  get dtype(): DType {
    return this.type.dtype
  }

  get shape(): number[] {
    return [...this.#header.shape]
  }

  get layout(): Layout {
    return this.#header.layout
  }

  #mapping(): Mapping {
    const { store, offset } = this.#file
    const sharing = this.mode === 'r' ? 'read-only' : this.mode === 'c' ? 'private' : 'shared'
    if (!this.#current.mapping) {
      this.#current.mapping = new Mapping(
        store.descriptor,
        offset,
        offset + byteLengthOf(this.#header),
        sharing,
      )
      this.#mappings.push(this.#current.mapping)
    }
    return this.#current.mapping
  }

  #bytesAt(start: number, length: number): Uint8Array {
    if (this.#closed) throw new NdfileError('usage', 'it has been closed.')
    if (length > LONGEST_VIEW) {
      throw new NdfileError(
        'limit',
        `${length} bytes are more than one buffer can view. Take parts of under 4 GiB with map.view(slice), or use map.read and map.write.`,
      )
    }
    return length === 0 ? new Uint8Array(0) : this.#mapping().view(this.#file.offset + start, length)
  }

  #located<T>(work: () => T): T {
    try {
      return work()
    } catch (error) {
      throw locate(error, this.#label)
    }
  }

  get bytes(): Uint8Array {
    this.#current.bytes ??= this.#located(() =>
      Buffer.from(this.#bytesAt(0, byteLengthOf(this.#header)).buffer),
    )
    return this.#current.bytes
  }

  get array(): NDArray {
    this.#current.array ??= this.view('...')
    return this.#current.array
  }

  view(slice: Slice): NDArray {
    return this.#located(() => {
      const { type, shape, layout } = this.#header
      const dtype = viewableAs(type, this.#file.offset)
      const slotSize = DATA_CLASSES[dtype].BYTES_PER_ELEMENT
      const whole = {
        shape: [...shape],
        stride: packedStrides(shape, layout, type.itemSize / slotSize),
        offset: 0,
      }
      const part = applySlices(whole, resolveSlice(slice, shape))
      const [first, last] =
        sizeOf(part.shape) === 0 ? [part.offset, part.offset - type.itemSize / slotSize] : slotRange(part)
      const data = typedView(
        this.#bytesAt(first * slotSize, (last - first) * slotSize + type.itemSize),
        dtype,
      )
      return narrowed(new StridedArray<DType>(type, data, { ...part, offset: part.offset - first }))
    })
  }

  read(slice: Slice = '...'): Promise<NDArray> {
    return this.#queue.run(() => {
      warnOfLongDoubles(this.type, this.#scope.warn)
      return readArray(sliced(stridedVariable(this.#storage, this.#file.offset, this.#header), slice))
    })
  }

  write(slice: Slice, values: ArrayInput | NDArray): Promise<void> {
    return this.#queue.run(() => {
      if (this.mode === 'r')
        throw new NdfileError('usage', "the memory map is read-only. Open it with mode 'r+' or 'c'.")
      return writeSlice(this.#storage, this.#file.offset, this.#header, slice, values)
    })
  }

  grow(shape: Shape): Promise<void> {
    return this.#queue.run(() => {
      if (!this.mode.endsWith('+'))
        throw new NdfileError('usage', "only a map in mode 'r+' or 'w+' can grow.")
      this.#header = grown(this.#file, this.#header, parseShape(shape))
      this.#current = {}
    })
  }

  flush(): Promise<void> {
    return this.#queue.run(async () => {
      for (const mapping of this.#mappings) await mapping.flush()
      if (this.mode.endsWith('+')) await this.#file.store.sync()
    })
  }

  close(): Promise<void> {
    return this.#queue.finish(() => {
      this.#closed = true
      this.#current = {}
      for (const mapping of this.#mappings.splice(0)) mapping.close()
      return this.#scope.close()
    })
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

/** The dtype, if the file's bytes can be its `data` as they lie. */
function viewableAs(type: DataType, offset: number): Exclude<DType, 'string'> {
  const refuse = (reason: string): never => {
    throw new NdfileError(
      'unsupported',
      `the array cannot be viewed without a copy, because ${reason}. Use map.read and map.write, or map.bytes.`,
    )
  }
  if (leafTypes(type).some((leaf) => leaf.byteOrder === 'big')) return refuse('it is big-endian')
  if (type.dtype === 'string' || !sameType(memoryType(type), type))
    return refuse(`JavaScript has no typed array of ${describeType(type)}`)
  const alignment = DATA_CLASSES[type.dtype].BYTES_PER_ELEMENT
  return offset % alignment === 0
    ? type.dtype
    : refuse(`its offset, ${offset}, is not a multiple of ${alignment}`)
}

function grown({ store, offset, isNpy }: MappedFile, old: ArrayHeader, shape: Shape): ArrayHeader {
  const slowest = old.layout === 'C' ? 0 : old.shape.length - 1
  if (
    !(shape[slowest] >= old.shape[slowest]) ||
    !sameShape(shape.with(slowest, 0), old.shape.with(slowest, 0))
  ) {
    throw new NdfileError(
      'usage',
      `${formatShape(old.shape)} in ${old.layout} order can grow along axis ${slowest} only, not to ${formatShape(shape)}.`,
    )
  }
  const header = { ...old, shape }
  const size = store.stat().size
  const prefix = isNpy ? resizedHeader(header, offset) : undefined
  if (isNpy && (!prefix || size > offset + byteLengthOf(old))) {
    throw new NdfileError(
      'unsupported',
      "the file's header has no room for the new shape, or more data follows the array. Write it afresh with `ndfile convert`.",
    )
  }
  store.resize(Math.max(size, offset + byteLengthOf(header)))
  if (prefix) store.writeSync(0, prefix)
  return header
}
