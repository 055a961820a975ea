import {
  createArray,
  encodeUtf8,
  isComplex,
  numberType,
  refuseLoss,
  type Shape,
  sizeOf,
  stringType,
  unsignedBytes,
} from '@ndfile/core'
import type { Scope } from '../../../base/scope'
import type { ByteSink } from '../../../base/sink'
import { cast } from '../../../ops/cast'
import type { FittedGroup } from '../../../ops/fitted'
import { compressionLevel, type EncodeOptions } from '../../../ops/options'
import { transposed } from '../../../ops/reorder'
import type { Capacity } from '../../../ops/writer'
import { storedVariable } from '../../../storage/in-memory'
import { byteLengthOf } from '../../../storage/strided'
import { arrayVariable } from '../../../tree/from-values'
import { claimName } from '../../../tree/names'
import type { VariableNode } from '../../../tree/nodes'
import { childPath } from '../../../tree/nodes'
import { terminatedText } from '../../hdf5/stand-ins'
import type { Storage } from '../../hdf5/storage-plan'
import { CLASSES } from '../../hdf5/wasm/module'
import { H5Writer } from '../../hdf5/writer'
import { fileHeader } from '../file-header'
import { capacity as matCapacity, variablesOf } from '../from-tree'
import { partsOf } from '../numbers'
import { textFitter } from '../text'
import { type MatSparse, type MatStruct, type MatValue, NUMERIC_CLASSES } from '../value'
import { writeFieldNames } from './field-names'
import { DECODE } from './read'

export const capacity: Capacity = { ...matCapacity, fitText: textFitter('mat73') }
export const seeks = true

export const USER_BLOCK = 512
export const REFS = '/#refs#'
/** Below this, a chunk index takes more room than compression saves. */
const WORTH_COMPRESSING = 4096

export async function write(
  root: FittedGroup,
  sink: ByteSink,
  options: EncodeOptions,
  scope: Scope,
): Promise<void> {
  const header = new Uint8Array(USER_BLOCK)
  header.set(fileHeader('7.3'))
  await sink.store.write(0, header)
  const writer = new H5Writer(sink.store, 'create', scope, USER_BLOCK)
  const values = new ValueWriter(writer, options, scope)
  await writer.finishAfter(() => values.variables(root))
}

function classOf(variable: VariableNode): string {
  const { dtype } = partsOf(variable)[0].type
  return Object.entries(NUMERIC_CLASSES).find(([, candidate]) => candidate === dtype)?.[0] ?? dtype
}

export class ValueWriter {
  readonly #writer: H5Writer
  readonly #options: EncodeOptions
  readonly #scope: Scope
  readonly #storage: Storage
  /** The names in `#refs#`, once that group exists. */
  #referenced: Set<string> | undefined

  constructor(writer: H5Writer, options: EncodeOptions, scope: Scope, referenced?: Set<string>) {
    this.#options = options
    this.#scope = scope
    this.#writer = writer
    this.#storage = { level: compressionLevel(options) }
    this.#referenced = referenced
  }

  async variables(root: FittedGroup): Promise<void> {
    for await (const { name, global, open } of variablesOf(root, this.#options, this.#scope)) {
      await this.#value(`/${name}`, await open())
      if (global) await this.#number(`/${name}`, 'MATLAB_global', 1, 'uint8')
    }
  }

  async #value(path: string, value: MatValue): Promise<void> {
    if (value.kind === 'numeric') return this.#array(path, value.variable, classOf(value.variable))
    if (value.kind === 'char') return this.#array(path, value.codes, 'char')
    if (value.kind === 'sparse') return this.#sparse(path, value)
    if (value.kind === 'struct') return this.#struct(path, value)
    if (value.kind !== 'cell') return
    await (sizeOf(value.dims) === 0
      ? this.#empty(path, value.dims)
      : this.#references([path], value.dims, value.item))
    await this.#class(path, 'cell')
  }

  async #array(path: string, variable: VariableNode, className: string): Promise<void> {
    if (sizeOf(variable.shape) === 0 && isComplex(variable.type))
      this.#scope.warn(`${path}: v7.3 has no empty complex arrays; written as real`)
    await (sizeOf(variable.shape) === 0
      ? this.#empty(path, variable.shape)
      : this.#dataset(path, transposed(variable)))
    await this.#class(path, className)
  }

  async #sparse(path: string, { dims, data, indices, indptr }: MatSparse): Promise<void> {
    const wide = (vector: VariableNode): VariableNode =>
      cast(vector, numberType('uint64'), { onLoss: refuseLoss })
    await this.#writer.group(path)
    if (data.shape[0] > 0) {
      await this.#dataset(childPath(path, 'data'), data)
      await this.#dataset(childPath(path, 'ir'), wide(indices))
    }
    await this.#dataset(childPath(path, 'jc'), wide(indptr))
    await this.#class(path, classOf(data))
    await this.#number(path, 'MATLAB_sparse', dims[0], 'uint64')
  }

  async #struct(path: string, { dims, fields, className, item }: MatStruct): Promise<void> {
    if (sizeOf(dims) === 0 || fields.length === 0) {
      await this.#empty(path, dims)
    } else {
      await this.#writer.group(path)
      const paths = fields.map((name) => childPath(path, name))
      if (sizeOf(dims) > 1) await this.#references(paths, dims, item)
      else for (const [field, inner] of paths.entries()) await this.#value(inner, await item(0, field))
    }
    await writeFieldNames(this.#writer, path, fields)
    await this.#class(path, className ?? 'struct')
    if (className !== undefined) await this.#number(path, 'MATLAB_object_decode', DECODE.oldStyle, 'int32')
  }

  /** A dataset of references for each field. The values go element by element, as their source has them. */
  async #references(paths: readonly string[], dims: Shape, item: MatStruct['item']): Promise<void> {
    if (!this.#referenced) await this.#writer.group(REFS)
    this.#referenced ??= new Set()
    const columns = paths.map(() => new Uint8Array(8 * sizeOf(dims)))
    for (let index = 0; index < sizeOf(dims); index++) {
      for (const [field, references] of columns.entries()) {
        const target = childPath(REFS, claimName(`r${this.#referenced.size}`, this.#referenced))
        await this.#value(target, await item(index, field))
        references.set(unsignedBytes(await this.#writer.addressOf(target), 8), 8 * index)
      }
    }
    const header = { type: numberType('uint64'), shape: dims.toReversed(), layout: 'C' } as const
    const native = { type: CLASSES.reference, size: 8 }
    for (const [field, path] of paths.entries())
      await this.#writer.dataset(path, storedVariable(columns[field], header), {}, { native })
  }

  async #empty(path: string, dims: Shape): Promise<void> {
    await this.#dataset(path, arrayVariable(createArray(dims, { dtype: 'uint64' })))
    await this.#number(path, 'MATLAB_empty', 1, 'uint8')
  }

  #dataset(path: string, variable: VariableNode): Promise<void> {
    const storage = byteLengthOf(variable) >= WORTH_COMPRESSING ? this.#storage : {}
    return this.#writer.dataset(path, variable, storage, { complexNames: ['real', 'imag'] })
  }

  async #class(path: string, className: string): Promise<void> {
    await this.#text(path, 'MATLAB_class', className)
    const bytesPerCode = className === 'logical' ? 1 : className === 'char' ? 2 : 0
    if (bytesPerCode > 0) await this.#number(path, 'MATLAB_int_decode', bytesPerCode, 'int32')
  }

  /** MATLAB reads fixed-length text only. */
  #text(path: string, name: string, text: string): Promise<void> {
    const bytes = encodeUtf8(text)
    const type = stringType('utf-8', bytes.length)
    return this.#writer.attribute(
      path,
      name,
      storedVariable(bytes, { type, shape: [], layout: 'C' }),
      terminatedText(bytes.length),
    )
  }

  #number(path: string, name: string, value: number, dtype: 'uint8' | 'int32' | 'uint64'): Promise<void> {
    return this.#writer.attribute(path, name, arrayVariable(createArray(value, { dtype })))
  }
}
