import type { Attributes } from '@ndfile/core'
import {
  checkLimit,
  type DType,
  type DTypeOf,
  type NDArray,
  NdfileError,
  type Shape,
  squeezed,
  type TypeSpec,
} from '@ndfile/core'
import { at, placeOf } from '../base/locate'
import { AT_ONCE, forEachAtOnce } from '../base/parallel'
import { Scope } from '../base/scope'
import { isScipySparse, readScipySparse } from '../format/npz/scipy-sparse'
import type { Input } from '../io/options'
import { lossListener } from '../ops/cast'
import type { ReadOptions, TransformOptions } from '../ops/options'
import { readArray, readSparse, warnOfLongDoubles } from '../ops/read'
import { withUnitAxes } from '../ops/reshape'
import { select, soleNode } from '../ops/select'
import { plainAttributes } from '../tree/attributes'
import { defaultName, type GroupNode, isGroup, joinPath, type TreeNode } from '../tree/nodes'
import { findNode } from '../tree/paths'
import {
  type AnySparse,
  type List,
  listOf,
  originOf,
  type Struct,
  type Value,
  withOrigin,
} from '../tree/values'
import { placeholder, type ReadArrayOptions } from './handles'
import { type OpenedInput, openInput } from './input'
import { findVariable } from './open'
import type { Loaded, Schema } from './schema/types'

export interface LoadOptions extends ReadOptions, Pick<TransformOptions, 'var' | 'lossy'> {
  /** Drops axes of length 1, such as those that MATLAB gives every scalar and vector. */
  squeeze?: boolean
}

/** Reads what the schema names, as the types that it names. One error lists all that does not match. */
export function load<const S extends Schema>(
  input: Input,
  options: LoadOptions & { schema: S },
): Promise<Loaded<S>>
/** Reads a whole file into a plain object. */
export function load(input: Input, options?: LoadOptions): Promise<Struct>
export function load(input: Input, options: LoadOptions & { schema?: Schema } = {}): Promise<unknown> {
  return Scope.run(options, async (scope) => {
    const read =
      options.schema === undefined ? loadTree : (await import('./schema/load')).loaderFor(options.schema)
    const opened = await openInput(input, options, scope)
    return at(opened.label, async () => {
      const root =
        options.var === undefined ? opened.root : (await select(opened.root, options.var, opened.scope)).root
      return read(root, opened, options)
    })
  })
}

async function loadTree(
  root: GroupNode,
  { label, scope }: OpenedInput,
  options: LoadOptions,
): Promise<Struct> {
  const shaped = (shape: Shape): Shape => (options.squeeze ? squeezed(shape) : shape)
  let count = 0

  async function loadChildren(group: GroupNode, path: string, depth: number): Promise<[string, Value][]> {
    checkLimit('nesting', depth)
    const entries = await group.entries()
    const loaded = (await group.loadItems?.(shaped)) ?? []
    const children = new Array<[string, Value]>(entries.length)
    const pending: number[] = []
    entries.forEach(({ name }, index) => {
      const value = loaded[index]
      if (value === undefined) pending.push(index)
      else children[index] = [name, value]
    })
    // What is at the top is compressed apart, and can be inflated in parallel. Deeper down, it shares a stream.
    await forEachAtOnce(pending, depth === 0 ? Math.min(AT_ONCE, entries.length) : 1, async (index) => {
      const { name, open } = entries[index]
      scope.checkAborted()
      checkLimit('variables', ++count)
      const childPath = joinPath(path, name)
      children[index] = [
        name,
        await at(placeOf(label, childPath), async () => loadNode(await open(), childPath, depth + 1)),
      ]
    })
    return children
  }

  async function loadNode(node: TreeNode, path: string, depth: number): Promise<Value> {
    if (node.kind === 'unsupported') return placeholder(node, path)
    if (node.kind === 'array') {
      const warn = (message: string): void => scope.warn(`${path}: ${message}`)
      warnOfLongDoubles(node.type, warn)
      const array = await readArray(
        options.squeeze ? withUnitAxes(node, shaped(node.shape)) : node,
        lossListener(options.lossy, warn),
      )
      return array.dtype === 'string' && array.dimension === 0 ? array.get() : array
    }
    if (node.kind === 'sparse') return readSparse(node)
    const children = await loadChildren(node, path, depth)
    if (node.kind === 'group') return withOrigin(Object.fromEntries(children), node)
    return withOrigin(
      listOf(
        children.map(([, value]) => value),
        shaped(node.shape ?? [children.length]),
      ),
      node,
    )
  }

  // `fromEntries` defines its keys, so a variable called `__proto__` is a key like any other.
  return withOrigin(Object.fromEntries(await loadChildren(root, '', 0)), root)
}

/** The attributes of the file, group, struct or list that `load` gave as this plain object or array. */
export function attrsOf(loaded: Struct | List): Attributes {
  return plainAttributes(originOf(loaded)?.attrs ?? {})
}

export interface LoadArrayOptions<As extends TypeSpec = TypeSpec> extends ReadOptions, ReadArrayOptions<As> {
  /** Needed only where the file holds several arrays. */
  name?: string
}

/** Reads one array, or a slice of it. */
export function loadArray<const As extends TypeSpec = DType>(
  input: Input,
  options: LoadArrayOptions<As> = {},
): Promise<NDArray<DTypeOf<As>>> {
  return Scope.run(options, async (scope) => {
    const variable = await findVariable(await openInput(input, options, scope), options.name)
    return variable.read(options)
  })
}

/** Reads a sparse variable, or a file written by `scipy.sparse.save_npz`. */
export function loadSparse(input: Input, options: ReadOptions & { name?: string } = {}): Promise<AnySparse> {
  return Scope.run(options, async (scope) => {
    const { label, root } = await openInput(input, options, scope)
    return at(label, async () => {
      // A matrix that is the whole file also goes by the name that it has in other formats.
      const mayBeRoot = options.name === undefined || options.name === defaultName(0)
      const name = mayBeRoot && (await isScipySparse(root)) ? '' : options.name
      const { path, node } = await (name === undefined
        ? soleNode(root, 'sparse', 'Choose a sparse one by its name.')
        : findNode(root, name))
      if (node.kind === 'sparse') return readSparse(node)
      if (isGroup(node) && (await isScipySparse(node)))
        return readScipySparse(node, (message) => scope.warn(`${placeOf(label, path)}: ${message}`))
      throw new NdfileError('usage', `"${path}" is not a sparse matrix. Read it with load or loadArray.`)
    })
  })
}
