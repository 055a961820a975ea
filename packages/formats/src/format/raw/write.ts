import type { ByteSink } from '../../base/sink'
import { bytesOfVariable } from '../../ops/blocks'
import { arraysOf, type FittedGroup } from '../../ops/fitted'
import type { Capacity } from '../../ops/writer'

export const capacity: Capacity = {
  structure: 'sequence',
  layout: { preferred: 'C' },
  encodings: ['utf-8', 'utf-16', 'utf-32'],
  anyRecordLayout: true,
  nearestType: (type) => type,
}

export const seeks = false

export async function write(root: FittedGroup, sink: ByteSink): Promise<void> {
  for await (const [, variable] of arraysOf(root)) await sink.writeAll(bytesOfVariable(variable))
}
