import {
  type ArrayInput,
  type NDArray,
  type NdarrayLike,
  NdfileError,
  provenanceOf,
  withProvenance,
} from '@ndfile/core'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import type { Target } from '../format/format'
import { targetFormat, targetNamed } from '../format/registry'
import { outputLabelOf } from '../io/label'
import type { EncodeOptions, TargetName, WriteOptions } from '../ops/options'
import { type Contents, planWrite, writeBytes, writeFile } from '../ops/write'
import { type AttributeInput, attributeArray } from '../tree/attributes'
import { valueNode } from '../tree/from-values'
import { defaultName, entryOf } from '../tree/nodes'
import { nestByPath } from '../tree/paths'
import type { AnySparse, Unsupported } from '../tree/values'

/** An array in any form, or objects, Maps and JS arrays that hold such arrays. */
export type Saveable = NDArray | ArrayInput | NdarrayLike | AnySparse | Unsupported | object

interface ValueOptions {
  /** Attributes of the file itself. */
  attrs?: Readonly<Record<string, AttributeInput>>
}

export interface SaveOptions extends WriteOptions, ValueOptions {
  /** Default: what the path's extension stands for. */
  format?: TargetName
}

export function contentsOf(
  value: Saveable,
  label: string,
  options: EncodeOptions & ValueOptions,
): Promise<Contents> {
  return at(label, () => {
    const node = valueNode(value)
    const { name } = options
    const root =
      node.kind === 'group' && name === undefined ? node : nestByPath([entryOf(name ?? defaultName(0), node)])
    const attrs = Object.entries(options.attrs ?? {}).map(([key, attribute]) => [
      key,
      attributeArray(key, attribute),
    ])
    const loneSparse = node.kind === 'sparse' && name === undefined ? node : undefined
    return {
      root: {
        ...root,
        attrs: withProvenance(
          { ...root.attrs, ...Object.fromEntries(attrs) },
          provenanceOf(root.attrs) ?? provenanceOf(options.attrs ?? {}),
        ),
      },
      label,
      loneSparse,
    }
  })
}

function forValues(format: Target): Target {
  if (format.name !== 'references') return format
  throw new NdfileError(
    'usage',
    'references point into files. Save the values in another format, and convert that file.',
  )
}

/** Writes named values, or one bare array, to a file. An existing file is replaced once the new one is whole. */
export function save(path: string | URL, value: Saveable, options: SaveOptions = {}): Promise<void> {
  return Scope.run(options, async (outer) => {
    if (typeof path !== 'string' && !(path instanceof URL))
      throw new NdfileError('usage', 'save takes the path first, then the value.')
    const format = forValues(targetFormat(path, options.format, 'the option `format`', options))
    const scope = outer.within(outputLabelOf(path))
    const plan = await planWrite(
      await contentsOf(value, outputLabelOf(path), options),
      format,
      options,
      scope,
    )
    await writeFile(path, plan, { ...options, replace: true }, scope)
  })
}

/** The bytes that `save` would write. */
export function encode(
  value: Saveable,
  options: EncodeOptions & ValueOptions & { format: TargetName },
): Promise<Uint8Array<ArrayBuffer>> {
  return Scope.run(options ?? {}, async (scope) => {
    const format = forValues(targetNamed(options?.format ?? '(none given)'))
    return writeBytes(
      await planWrite(await contentsOf(value, 'encoding', options), format, options, scope),
      options,
      scope,
    )
  })
}
