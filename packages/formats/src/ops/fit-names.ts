import { claimName } from '../tree/names'
import { defaultName, joinPath } from '../tree/nodes'
import type { Fitting } from './fit-variable'
import type { Child } from './fitted'

/** The names inside a group that is being flattened need only differ; whole paths are fitted at the root. */
export function fitNames(
  children: readonly Child[],
  path: string,
  partial: boolean,
  { format, capacity, report }: Fitting,
): Child[] {
  if (capacity.structure === 'sequence' && !partial) {
    return children.map(([name, node], index) => {
      if (children.length > 1 && name !== defaultName(index)) {
        report.add(
          `${format} has no names, so the arrays follow each other`,
          `${name} as ${defaultName(index)}`,
        )
      }
      return [defaultName(index), node]
    })
  }
  const { valid = (name: string): string => name, maxLength } = (!partial && capacity.names) || {}
  // Names that need no change are kept free for their owners.
  const reserved = new Set(
    children.map(([name]) => name).filter((name) => valid(name).slice(0, maxLength) === name),
  )
  const taken = new Set(reserved)
  return children.map(([name, node]) => {
    if (reserved.delete(name)) return [name, node]
    const changed = claimName(valid(name), taken, maxLength)
    report.add(`renamed for ${format}`, `${joinPath(path, name)} to ${changed}`)
    return [changed, node]
  })
}
