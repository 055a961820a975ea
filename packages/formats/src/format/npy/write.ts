import { type DataType, isNumber, numberType, storedAsOf } from '@ndfile/core'
import type { ByteSink } from '../../base/sink'
import { bytesOfVariable } from '../../ops/blocks'
import { arraysOf, type FittedGroup } from '../../ops/fitted'
import type { Capacity } from '../../ops/writer'
import type { VariableNode } from '../../tree/nodes'
import { formatHeader } from './header'

export const capacity: Capacity = {
  structure: 'sequence',
  encodings: ['utf-32', 'utf-8'],
  nearestType(type: DataType): DataType {
    const storedAs = storedAsOf(type)
    // NumPy's `f16` is read as x87, so binary128 cannot go under that name.
    return isNumber(type) && storedAs && storedAs !== 'x87' ? numberType(type.dtype, type.byteOrder) : type
  },
}

export const seeks = false

export async function* npyBytes(variable: VariableNode): AsyncGenerator<Uint8Array> {
  yield formatHeader(variable)
  yield* bytesOfVariable(variable)
}

export async function write(root: FittedGroup, sink: ByteSink): Promise<void> {
  for await (const [, variable] of arraysOf(root)) await sink.writeAll(npyBytes(variable))
}
