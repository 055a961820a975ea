import type { Stored } from '@ndfile/core'
import type { ReadInto, VariableNode } from '../tree/nodes'
import type { Region } from '../tree/region'

/** The same variable. `look` sees what each read gives before its caller does. */
export function watching(
  variable: VariableNode,
  look: (stored: Stored) => void | Promise<void>,
): VariableNode {
  async function read(region: Region): Promise<Stored> {
    const stored = await variable.read(region)
    await look(stored)
    return stored
  }
  const { into: inner } = variable.read
  const into: ReadInto | undefined =
    inner &&
    (async (target, region, use) => {
      await inner(target, region)
      await look(target)
      use?.(target)
    })
  return { ...variable, read: Object.assign(read, { into }) }
}
