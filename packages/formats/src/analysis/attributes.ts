import type { Attributes, AttributeValue } from '@ndfile/core'
import { withoutColumnNames } from '../ops/columns'
import { plainAttributes, spelling, withoutAttributes } from '../tree/attributes'
import type { GroupNode } from '../tree/nodes'
import type { Pairing } from './pairing'

export interface AttributeDifference {
  readonly name: string
  readonly kind: 'attribute'
  readonly attribute: string
  /** Absent on the side that lacks it. */
  readonly a?: AttributeValue
  readonly b?: AttributeValue
}

/** Of the groups and arrays that both sides have. */
export function attributeDifferences(
  groups: readonly ReadonlyMap<string, GroupNode>[],
  { pairs, renames }: Pairing,
): AttributeDifference[] {
  const [left, right] = (['a', 'b'] as const).map((key, side) => {
    const owners = new Map<string, Attributes>()
    function add(path: string, attrs: Attributes): void {
      // A table without a name may be paired with the whole of the other file.
      const name = renames[side](path)
      owners.set(name, { ...owners.get(name), ...attrs })
    }
    for (const [path, { attrs }] of groups[side]) add(path, attrs)
    for (const { path, node, columnOf } of pairs.flatMap((pair) => pair[key] ?? [])) {
      // The columns of a matrix each carry what is said of it as a whole.
      const shared = columnOf ? withoutColumnNames(columnOf.node) : {}
      if (columnOf) add(columnOf.path, shared)
      add(path, withoutAttributes(node.attrs, Object.keys(shared)))
    }
    return owners
  })
  return [...left].flatMap(([name, attrs]) => compareAttributes(name || '/', attrs, right.get(name) ?? attrs))
}

function compareAttributes(name: string, first: Attributes, second: Attributes): AttributeDifference[] {
  const [x, y] = [first, second].map((attrs) => new Map(Object.entries(plainAttributes(attrs))))
  return [...new Set([...x.keys(), ...y.keys()])].flatMap((attribute): AttributeDifference[] => {
    const [a, b] = [x.get(attribute), y.get(attribute)]
    if (a !== undefined && b !== undefined && spelling(attribute, a) === spelling(attribute, b)) return []
    return [
      { name, kind: 'attribute', attribute, ...(a !== undefined && { a }), ...(b !== undefined && { b }) },
    ]
  })
}
