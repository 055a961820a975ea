import { type DType, type NDArray, NdfileError, option } from '@ndfile/core'
import type { ByteSource } from '../../../base/source'
import { listNames } from '../../../tree/names'
import type { Unit } from '../unit'
import { Extents } from './extents'
import { type Channel, elementsIn, type Part } from './list'
import type { Slot } from './slot'
import type { Transfer } from './transfers'

const lengthOf = (parts: readonly Part[]): number => parts.reduce((sum, { length }) => sum + length, 0)

/** Notes where each part lies. Nothing is read but the values that the spec depends on. */
export class FileChannel implements Channel {
  readonly #unit: Unit
  readonly #extents = new Map<Slot, Extents>()
  /** The record being read, or the next. */
  #record = 0
  #furthest = 0
  #position = 0
  #latest: { parts: readonly Part[]; times: number; start: number } = { parts: [], times: 0, start: 0 }
  readonly #partlyRead: string[] = []

  constructor(unit: Unit) {
    this.#unit = unit
  }

  get #isStream(): boolean {
    return this.#unit.access === 'stream'
  }

  get #end(): number {
    return this.#unit.startOf(this.#record + 1)
  }

  get unread(): string | undefined {
    const left = this.#isStream ? this.#end - this.#position : this.#unit.count - this.#furthest
    return left > 0 ? `the last ${left} ${this.#isStream ? 'bytes' : 'records'}` : undefined
  }

  get partlyRead(): string | undefined {
    if (this.#partlyRead.length === 0) return undefined
    return `the spec leaves the last ${listNames(this.#partlyRead)}. If that is not meant, check its kinds and bounds`
  }

  sourceOf(slot: Slot): ByteSource {
    return (this.#extents.get(slot) ?? new Extents()).sourceIn(this.#unit.data)
  }

  isExhausted(): boolean {
    return this.unread === undefined
  }

  begin(record: number | undefined): void {
    if (this.#isStream) return
    if (record !== undefined && this.#unit.access !== 'direct')
      throw new NdfileError('usage', `rec= needs direct access: give ${option('recl')}.`)
    if (record !== undefined) this.#record = record - 1
    if (!(this.#record >= 0 && this.#record < this.#unit.count)) {
      throw new NdfileError(
        'truncated',
        `it needs record ${this.#record + 1}, and the file has ${this.#unit.count}.`,
      )
    }
    this.#position = this.#unit.startOf(this.#record)
  }

  move(parts: readonly Part[], times: number): void {
    const stride = lengthOf(parts)
    this.#latest = { parts, times, start: this.#position }
    let offset = this.#position
    for (const { slot, length } of parts) {
      const extents = this.#extents.get(slot) ?? new Extents()
      this.#extents.set(slot, extents)
      extents.add(offset, length, stride, times)
      offset += length
    }
    this.#position += stride * times
    if (this.#isStream && this.#position > this.#end) {
      throw new NdfileError(
        'truncated',
        `it needs ${stride * times} bytes at byte ${this.#position - stride * times}, and the file has ${this.#end} in all.`,
      )
    }
  }

  async valuesOf(part: Part): Promise<NDArray<DType>> {
    if (this.#position > this.#end) throw this.#mismatch('at least ')
    const { parts, times, start } = this.#latest
    const own = new Extents()
    own.add(start + lengthOf(parts.slice(0, parts.indexOf(part))), part.length, lengthOf(parts), times)
    return elementsIn(own.sourceIn(this.#unit.data), part)
  }

  end({ items, isRead }: Transfer): void {
    if (this.#isStream) return
    // A read may leave the rest of its record, and direct access pads every record to one length.
    const [left, isPadded] = [this.#end - this.#position, this.#unit.access === 'direct']
    if (left < 0 || (left > 0 && !isRead && !isPadded)) throw this.#mismatch('')
    if (left > 0 && items.length > 0 && !isPadded) {
      const length = this.#end - this.#unit.startOf(this.#record)
      this.#partlyRead.push(`${left} of the ${length} bytes of record ${this.#record + 1}`)
    }
    this.#furthest = Math.max(this.#furthest, ++this.#record)
  }

  #mismatch(qualifier: string): NdfileError {
    const start = this.#unit.startOf(this.#record)
    return new NdfileError(
      'corrupt',
      `it takes ${qualifier}${this.#position - start} bytes, and record ${this.#record + 1} has ${this.#end - start}. Check the kinds and the bounds in the spec.`,
    )
  }
}
