import type { ByteSink } from '../../base/sink'
import { bytesOfVariable } from '../../ops/blocks'
import { arraysOf, type Capacity, type FittedGroup } from '../../ops/writer'

export const capacity: Capacity = {
  structure: 'sequence',
  layout: { preferred: 'C' },
  encodings: ['utf-8', 'utf-16', 'utf-32'],
  anyRecordLayout: true,
  nearestType: (type) => type,
}

export const seeks = false

export async function write(root: FittedGroup, sink: ByteSink): Promise<void> {
  for (const [, variable] of arraysOf(root)) await sink.writeAll(bytesOfVariable(variable))
}
