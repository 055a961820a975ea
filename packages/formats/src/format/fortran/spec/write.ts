/** A spec is rehearsed, to learn where each element of each array goes, and is then run again to write. */
import { type ByteOrder, copyStrided, type DType, type NDArray, NdfileError } from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import type { ByteSink } from '../../../base/sink'
import { type ByteSource, piecesOf, readBytes, windowOf } from '../../../base/source'
import { BLOCK_BYTES } from '../../../ops/blocks'
import { arraysSideBySide, type FittedGroup } from '../../../ops/fitted'
import type { EncodeOptions } from '../../../ops/options'
import { listNames } from '../../../tree/names'
import type { VariableNode } from '../../../tree/nodes'
import { RecordSink } from '../record-sink'
import { countOf } from './box'
import { type Channel, elementsIn, type Part } from './list'
import { parseSpec } from './parse'
import { Run, settingsOf } from './run'
import type { Slot } from './slot'
import type { Spec } from './statements'
import { Supply } from './supply'
import { lengthOf, sameTrace } from './trace'

export async function writeWithSpec(
  root: FittedGroup,
  text: string,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const spec = parseSpec(text)
  const settings = settingsOf(spec, options)
  const byteOrder = options.outByteOrder ?? settings.byteOrder ?? 'little'
  const records = new RecordSink(sink, { ...options, ...settings }, byteOrder)
  const given = await arraysSideBySide(root)
  const supplies = new Map<string, Supply>()
  const supplyOf = ({ name }: Slot): Supply => {
    const supply = supplies.get(name) ?? new Supply(name, given, options, scope)
    supplies.set(name, supply)
    return supply
  }

  let rehearsal = await new Pass(spec, byteOrder, supplyOf).execute()
  if (rehearsal.hasGuessed) rehearsal = await new Pass(spec, byteOrder, supplyOf, rehearsal).execute()
  for (const slot of rehearsal.slots.values()) if (supplies.has(slot.name)) rehearsal.sourceFor(slot)
  refuseSharedParts(supplies)
  const final = await new Pass(spec, byteOrder, supplyOf, rehearsal, records).execute()
  for (const { name, trace } of [...final.slots.values(), ...rehearsal.slots.values()]) {
    const [planned, written] = [rehearsal, final].map(({ slots }) => slots.get(name)?.trace)
    if (trace && !(planned && written && sameTrace(planned, written))) throw unsettled(name)
  }
  for (const doubt of final.run.doubts) scope.warn(doubt)
  const used = new Set([...supplies.values()].flatMap(({ arrays }) => arrays))
  const unused = given.filter(([, array]) => !used.has(array)).map(([path]) => path)
  if (unused.length > 0) scope.warn(`the spec does not write: ${listNames(unused)}`)
}

/** One array cannot stand for both `a(:, 1)` and `a(:, 2)`. */
function refuseSharedParts(supplies: ReadonlyMap<string, Supply>): void {
  const spans = new Map<VariableNode, string>()
  for (const [name, { arrays, span }] of supplies) {
    if (span === undefined) continue
    if ((spans.get(arrays[0]) ?? span) !== span)
      throw new NdfileError(
        'not-found',
        `there is no array "${name}". Give it, or give the variable whole, in its declared shape.`,
      )
    spans.set(arrays[0], span)
  }
}

function unsettled(name: string): NdfileError {
  return new NdfileError(
    'usage',
    `what is written of "${name}" depends on arrays that are given in part. Give those whole, in their declared shapes.`,
  )
}

/** Parts of a record that take turns, each with all of its bytes. */
interface Interleaving {
  readonly sources: readonly ByteSource[]
  readonly times: number
}

/** One run of the spec. It takes its values from the pass before, and writes if it has `records`. */
class Pass implements Channel {
  readonly run: Run
  readonly slots = new Map<string, Slot>()
  /** Whether it needed values whose place in their array was not yet sure. */
  hasGuessed = false
  readonly #supplyOf: (slot: Slot) => Supply
  readonly #before: Pass | undefined
  readonly #records: RecordSink | undefined
  readonly #sources = new Map<string, ByteSource>()
  /** The elements that statements have taken. */
  readonly #taken = new Map<Slot, number>()
  #record: number | undefined
  #pending: Interleaving[] = []

  constructor(
    spec: Spec,
    byteOrder: ByteOrder,
    supplyOf: (slot: Slot) => Supply,
    before?: Pass,
    records?: RecordSink,
  ) {
    this.run = new Run(spec, byteOrder, this)
    this.#supplyOf = supplyOf
    this.#before = before
    this.#records = records
  }

  async execute(): Promise<this> {
    for (const slot of await this.run.execute()) this.slots.set(slot.name, slot)
    return this
  }

  sourceFor({ name }: Slot): ByteSource {
    const slot = this.slots.get(name)
    if (!slot) throw unsettled(name)
    const source = this.#sources.get(name) ?? this.#supplyOf(slot).sourceFor(slot, this.run.state.variables)
    this.#sources.set(name, source)
    return source
  }

  isExhausted(slots: readonly Slot[]): boolean {
    const moved = slots.filter((slot) => this.#taken.has(slot))
    const hasRunOut = (slot: Slot): boolean => (this.#taken.get(slot) ?? 0) >= this.#supplyOf(slot).size
    return (moved.length > 0 ? moved : slots).every(hasRunOut)
  }

  begin(record: number | undefined): void {
    this.#record = record
    this.#pending = []
  }

  move(parts: readonly Part[], times: number): void {
    for (const { slot, walk } of parts) {
      this.#supplyOf(slot)
      this.#taken.set(slot, (this.#taken.get(slot) ?? 0) + countOf([walk]))
    }
    if (this.#records) this.#pending.push({ sources: parts.map((part) => this.#bytesOf(part)), times })
  }

  /** Of a part of the latest move. */
  #bytesOf({ slot, walk }: Part): ByteSource {
    const earlier = (this.#taken.get(slot) ?? 0) - countOf([walk])
    if (!this.#before) {
      this.hasGuessed ||= slot.isSubscripted
      return this.#supplyOf(slot).guess(slot, walk, earlier, this.run.state.variables)
    }
    const [source, start] = [this.#before.sourceFor(slot), earlier * walk.types.stored.itemSize]
    if (start + lengthOf(walk) > source.size) throw unsettled(slot.name)
    return windowOf(source, start, lengthOf(walk))
  }

  valuesOf(part: Part): Promise<NDArray<DType>> {
    return elementsIn(this.#bytesOf(part), part)
  }

  end(): Promise<void> | undefined {
    const length = this.#pending.flatMap(({ sources }) => sources).reduce((sum, { size }) => sum + size, 0)
    return this.#records?.write(length, interleaved(this.#pending), this.#record)
  }
}

async function* interleaved(pending: readonly Interleaving[]): AsyncGenerator<Uint8Array> {
  for (const { sources, times } of pending) {
    if (sources.length === 1) {
      yield* piecesOf(sources[0], BLOCK_BYTES)
      continue
    }
    const lengths = sources.map(({ size }) => size / times)
    const stride = lengths.reduce((sum, length) => sum + length, 0)
    const batch = Math.ceil(BLOCK_BYTES / stride)
    for (let first = 0; first < times; first += batch) {
      const count = Math.min(batch, times - first)
      const data = new Uint8Array(count * stride)
      let offset = 0
      for (const [i, length] of lengths.entries()) {
        const bytes = await readBytes(sources[i], first * length, count * length)
        copyStrided(
          { data, offset, stride: [stride] },
          { data: bytes, offset: 0, stride: [length] },
          [count],
          length,
        )
        offset += length
      }
      yield data
    }
  }
}
