import { hasMagic, unsignedBytes, viewOf } from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import { type ByteSource, piecesOf, readUpTo, windowOf } from '../../../base/source'
import type { ArrayAdder, GrowOptions } from '../../../ops/append/adders'
import { addingAfter, bigEndianRefused, survey } from '../../../ops/append/arrays'
import { HEADER_SIZE, SUBSYSTEM_AT } from '../file-header'
import { fileStream } from './elements'
import { ElementChain, open } from './read'
import { write } from './write'

interface Span {
  readonly start: number
  readonly size: number
}

export async function arrayAdder(
  source: ByteSource,
  _options: GrowOptions,
  scope: Scope,
): Promise<ArrayAdder> {
  if (hasMagic(await readUpTo(source, 126, 2), 'MI')) throw bigEndianRefused()
  const { names, end } = await survey(open, source, scope, (entries, end) => ({
    names: entries.map(({ name }) => name),
    end,
  }))
  const subsystem = await findSubsystem(windowOf(source, 0, end), scope)
  return { names, add: subsystem ? addingBefore(subsystem, end, scope) : addingAfter(end, write, scope) }
}

/** A file without one has zeros or spaces for its offset. */
async function findSubsystem(source: ByteSource, scope: Scope): Promise<Span | undefined> {
  const header = await readUpTo(source, 0, HEADER_SIZE)
  const start = Number(viewOf(header).getBigUint64(SUBSYSTEM_AT, true))
  if (start < HEADER_SIZE || start >= source.size) return undefined
  const chain = new ElementChain(fileStream(source, header, 'little'))
  const offsets = [
    ...(await chain.scan(HEADER_SIZE, scope)).variables.map(({ offset }) => offset),
    source.size,
  ]
  return offsets.includes(start) ? { start, size: offsets[offsets.indexOf(start) + 1] - start } : undefined
}

/** Octave stops reading at the subsystem, which holds MATLAB's objects. So that stays last, in a copy of the file. */
function addingBefore(subsystem: Span, lastEnd: number, scope: Scope): ArrayAdder['add'] {
  const { size } = subsystem
  let [start, end] = [subsystem.start, lastEnd]
  return async (file, root, options) => {
    await file.setTailAside(end)
    const { store } = file
    await file.replace(async (sink) => {
      const copy = (from: number, to: number): Promise<void> =>
        sink.writeAll(piecesOf(windowOf(store, from, to - from)))
      await copy(0, start)
      await copy(start + size, end)
      await write(root, sink, options, scope)
      await sink.patch(SUBSYSTEM_AT, unsignedBytes(sink.position, 8))
      await copy(start, start + size)
    })
    end = file.store.size
    start = end - size
  }
}
