/** NumPy saves the types that JAX and ml_dtypes add as bare bytes (void). The option `dtype` says what they are. */
import {
  bytesOf,
  type DataType,
  NdfileError,
  numberType,
  option,
  parseFixedType,
  storedBytes,
} from '@ndfile/core'
import type { Scope } from '../../base/scope'
import type { ReadOptions } from '../../ops/options'
import type { GroupNode, TreeNode, VariableNode } from '../../tree/nodes'
import { mapTree, walk } from '../../tree/paths'

/** A float whose every value float32 holds. */
interface NarrowFloat {
  readonly itemSize: number
  widen(bytes: Uint8Array): Uint8Array
}

/** The top half of a little-endian float32. */
const BFLOAT16: NarrowFloat = {
  itemSize: 2,
  widen(bytes) {
    const wide = new Uint8Array(2 * bytes.length)
    for (let at = 0; at < bytes.length; at += 2) {
      wide[2 * at + 2] = bytes[at]
      wide[2 * at + 3] = bytes[at + 1]
    }
    return wide
  },
}

/** A sign, 4 bits of exponent with a bias of 7, and 3 of fraction. All ones is NaN, and there is no infinity. */
const FLOAT8_E4M3FN: NarrowFloat = {
  itemSize: 1,
  widen(bytes) {
    const values = Float32Array.from({ length: 256 }, (_, code) => {
      const [exponent, fraction] = [(code >> 3) & 15, code & 7]
      const size = exponent === 0 ? fraction * 2 ** -9 : (8 + fraction) * 2 ** (exponent - 10)
      return (code & 0x7f) === 0x7f ? Number.NaN : code & 0x80 ? -size : size
    })
    return bytesOf(new Float32Array(bytes).map((code) => values[code]))
  },
}

const NARROW_FLOATS = new Map<unknown, NarrowFloat>([
  ['bfloat16', BFLOAT16],
  ['float8_e4m3fn', FLOAT8_E4M3FN],
])

const isVoid = (node: TreeNode): node is VariableNode => node.kind === 'array' && node.type.dtype === 'opaque'

function retyped(variable: VariableNode, meant: NarrowFloat | DataType): VariableNode {
  if (meant.itemSize !== variable.type.itemSize)
    throw new NdfileError(
      'usage',
      `its elements have ${variable.type.itemSize} bytes, and those of the dtype have ${meant.itemSize}. Give a type of that size, or choose other variables.`,
    )
  if ('dtype' in meant) return { ...variable, type: meant }
  return {
    ...variable,
    type: numberType('float32'),
    read: async (region) => meant.widen(storedBytes(await variable.read(region))),
  }
}

export async function withVoidsTyped(
  root: GroupNode,
  { dtype }: ReadOptions,
  scope: Scope,
): Promise<GroupNode> {
  if (dtype === undefined) return root
  for await (const { node } of walk(root)) {
    if (!isVoid(node)) continue
    const meant = NARROW_FLOATS.get(dtype) ?? parseFixedType(dtype)
    return mapTree(root, async (open) => {
      const child = await open()
      return isVoid(child) ? retyped(child, meant) : child
    })
  }
  scope.warn(
    `its arrays have types of their own, so it has no use for: dtype. To cast them, use ${option('as')}; to read plain bytes, ${option('from', 'raw')}`,
  )
  return root
}
