/** MATLAB's values as nodes of our tree. */
import { formatShape, option, sizeOf } from '@ndfile/core'
import { once } from '../../base/once'
import type { Scope } from '../../base/scope'
import { firstOnly } from '../../ops/cast'
import { claimName, lastKeepsName } from '../../tree/names'
import {
  changed,
  type Entry,
  type GroupNode,
  listNode,
  type TreeNode,
  unsupportedNode,
  type VariableNode,
} from '../../tree/nodes'
import { stringsOf } from './chars'
import { sparseNode } from './sparse'
import type { MatCell, MatChar, MatOpaque, MatStruct, MatValue, MatVariable } from './value'

export const CLASS_ATTRIBUTE = 'MATLAB_class'
export const GLOBAL_ATTRIBUTE = 'MATLAB_global'

export interface Presenter {
  readonly scope: Scope
  /** The variable that is being opened, for messages. */
  readonly variable?: string
  /** Gives the node for a function handle or an object. */
  opaque?(value: MatOpaque): Promise<TreeNode>
  /** Inside an object, other objects look like plain values; gives the node where this is one. */
  find?(value: MatValue): Promise<TreeNode | undefined>
}

export function rootNode(list: () => Promise<readonly MatVariable[]>, presenter: Presenter): GroupNode {
  async function entries(): Promise<Entry[]> {
    const variables = await list()
    const names = lastKeepsName(
      variables.map(({ name }) => name),
      presenter.scope.warn,
    )
    return variables.map((variable, i) => ({
      name: names[i],
      open: presenter.scope.recent.keep(async () => {
        const node = await toNode(await variable.open(), { ...presenter, variable: names[i] })
        return variable.global ? { ...node, attrs: { ...node.attrs, [GLOBAL_ATTRIBUTE]: true } } : node
      }),
    }))
  }
  return { kind: 'group', attrs: {}, entries: once(entries) }
}

export function toNode(value: MatValue, presenter: Presenter): TreeNode | Promise<TreeNode> {
  return presenter.find?.(value).then((node) => node ?? byKind(value, presenter)) ?? byKind(value, presenter)
}

function byKind(value: MatValue, presenter: Presenter): TreeNode | Promise<TreeNode> {
  switch (value.kind) {
    case 'numeric':
      return value.variable
    case 'char':
      return charNode(value, presenter)
    case 'sparse':
      return sparseNode(value)
    case 'cell':
      return containerNode(value, async (index) => toNode(await value.item(index), presenter), presenter)
    case 'struct':
      return structNode(value, presenter)
    case 'opaque':
      return presenter.opaque?.(value) ?? unsupportedNode(value.className, 'only MATLAB can rebuild it.')
  }
}

/** Nothing in a file says along which axis its writer ran the text, and with three axes, writers differ. */
function charNode({ codes }: MatChar, { scope, variable = 'an object' }: Presenter): VariableNode {
  const strings = changed(stringsOf(codes), { codes })
  if (codes.shape.length < 3) return strings
  const warn = firstOnly(scope.warn)
  return {
    ...strings,
    read(region) {
      warn(
        `${variable}: a char array of ${formatShape(codes.shape)} is read along its second axis, as in MATLAB. SciPy writes text along the last, which then reads scrambled; ${option('as', 'uint16')} gives the codes in their own shape`,
      )
      return strings.read(region)
    },
  }
}

function containerNode(
  { dims, loadItems }: MatCell | MatStruct,
  open: (index: number) => Promise<TreeNode>,
  presenter: Presenter,
): GroupNode {
  // The shortcut would take a reference to an object for plain numbers.
  return { ...listNode(dims, open), loadItems: presenter.find ? undefined : loadItems }
}

function structNode(struct: MatStruct, presenter: Presenter): GroupNode {
  const { dims, className } = struct
  const taken = new Set<string>()
  const fields = struct.fields.map((field) => claimName(field, taken))
  const repeats = fields.filter((field, i) => field !== struct.fields[i])
  if (repeats.length > 0)
    presenter.scope.warn(
      `a struct repeats the names of fields; the repeats are read as ${repeats.join(', ')}`,
    )

  const element = (index: number): GroupNode => ({
    kind: 'group',
    attrs: {},
    entries: async () =>
      fields.map((name, field) => ({
        name,
        open: async () => toNode(await struct.item(index, field), presenter),
      })),
  })
  const node =
    sizeOf(dims) === 1
      ? element(0)
      : { ...containerNode(struct, async (index) => element(index), presenter), fields }
  return className === undefined ? node : { ...node, className, attrs: { [CLASS_ATTRIBUTE]: className } }
}
