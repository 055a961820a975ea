import { NdfileError, refuseLoss, withByteOrder } from '@ndfile/core'
import { platform } from '#platform'
import { at } from '../base/locate'
import { Queue } from '../base/queue'
import { type CommonOptions, Scope } from '../base/scope'
import { ByteSink } from '../base/sink'
import { type FortranReader, recordCursor } from '../format/fortran/cursor'
import { RecordSink } from '../format/fortran/record-sink'
import { openUnit } from '../format/fortran/unit'
import { labelOf, outputLabelOf } from '../io/label'
import type { Input, RemoteOptions } from '../io/options'
import { bytesOfVariable } from '../ops/blocks'
import { cast, withFixedText } from '../ops/cast'
import type { ReadOptions } from '../ops/options'
import { paddedWith, SPACE } from '../ops/padding'
import { byteLengthOf } from '../storage/strided'
import { arrayVariable, asArray } from '../tree/from-values'
import type { VariableNode } from '../tree/nodes'
import { unwrapGzip } from './detect'
import { openSource } from './input'
import type { Saveable } from './save'

export type FortranFileOptions = CommonOptions & Pick<ReadOptions, 'byteOrder' | 'marker' | 'access' | 'recl'>

/** Opens a Fortran unformatted file, to be read a record at a time. */
export function openFortran(
  input: Input,
  options: FortranFileOptions & RemoteOptions = {},
): Promise<FortranReader> {
  const label = labelOf(input)
  return Scope.open(options, (outer) =>
    at(label, async () => {
      const scope = outer.within(label)
      const source = await unwrapGzip(await openSource(input, options, scope), scope)
      return recordCursor(await openUnit(source, options, scope), label, outer)
    }),
  )
}

/** The file takes its name when it is closed. */
export interface FortranWriter extends AsyncDisposable {
  /** One record of these arrays, each column-major and in its own type. A plain number is a float64. */
  write(...values: Saveable[]): Promise<void>
  close(): Promise<void>
  /** Drops what was written, and leaves any old file as it was. */
  abort(): Promise<void>
}

export async function createFortran(
  path: string | URL,
  options: FortranFileOptions & { sync?: boolean } = {},
): Promise<FortranWriter> {
  const label = outputLabelOf(path)
  const scope = new Scope(options)
  const { byteOrder = 'little', marker: outMarker, sync = false } = options
  const output = await at(label, () =>
    platform.createOutput(path, { replace: true, sync, seeks: false }, scope),
  )
  const sink = new ByteSink(output.store)
  const queue = new Queue(label)
  const abort = (): Promise<void> => queue.finish(output.abandon)
  const records = await at(label, () => new RecordSink(sink, { ...options, outMarker }, byteOrder)).catch(
    async (error: unknown) => {
      await abort()
      throw error
    },
  )

  async function stored(value: Saveable): Promise<VariableNode> {
    const array = asArray(value)
    if (!array) throw new NdfileError('usage', 'a record holds arrays, numbers, booleans and strings.')
    const variable = await withFixedText(arrayVariable(array, 'F'), ['utf-8'], scope)
    return paddedWith(cast(variable, withByteOrder(variable.type, byteOrder), { onLoss: refuseLoss }), SPACE)
  }

  async function* bytesOfAll(variables: readonly VariableNode[]): AsyncGenerator<Uint8Array> {
    for (const variable of variables) yield* bytesOfVariable(variable)
  }

  let torn = false
  const write = (...values: Saveable[]): Promise<void> =>
    queue.run(async () => {
      const variables = await Promise.all(values.map(stored))
      const start = sink.position
      await records
        .write(
          variables.reduce((sum, variable) => sum + byteLengthOf(variable), 0),
          bytesOfAll(variables),
        )
        .catch((error: unknown) => {
          torn ||= sink.position > start
          throw error
        })
    })
  const close = (): Promise<void> =>
    queue.finish(async () => {
      try {
        if (torn) throw new NdfileError('io', 'a record was left half written, so the file is not kept.')
        await sink.flush()
        await output.commit()
      } catch (error) {
        await output.abandon()
        throw error
      }
    })
  return { write, close, abort, [Symbol.asyncDispose]: close }
}
