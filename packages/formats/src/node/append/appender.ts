import fs from 'node:fs'
import { resolve } from 'node:path'
import { createArray, hasMagic, isNdarrayLike, isTypedArray, NdfileError, StridedArray } from '@ndfile/core'
import { detect, sniff } from '../../api/detect'
import { contentsOf, type Saveable } from '../../api/save'
import { GZIP_MAGIC } from '../../io/platform'
import { type ByteSource, readUpTo } from '../../io/source'
import { describedArray } from '../../model/described'
import type { Format } from '../../model/format'
import { at } from '../../model/locate'
import { arrayVariable, asArray } from '../../model/memory'
import type { ReadOptions, TargetName, WriteOptions } from '../../model/options'
import { nestByPath } from '../../model/paths'
import { Queue } from '../../model/queue'
import { breathe, Scope } from '../../model/scope'
import { defaultName, entryOf } from '../../model/tree'
import { type Contents, planWrite, writeFile } from '../../ops/write'
import { targetFormat } from '../../registry'
import { openStore } from '../file-store'
import { realPath } from '../paths'
import { acquireLock, DEFAULT_WAIT_MS, type Lock } from './lock'
import { npyRows } from './npy-rows'
import { asRows, conformRows, type Grow, type Rows } from './rows'
import { TargetFile } from './target'

export interface AppendOptions
  extends WriteOptions,
    Pick<ReadOptions, 'dtype' | 'shape' | 'offset' | 'byteOrder' | 'marker' | 'delimiter' | 'header'> {
  /** For a file that is not there yet, or has no magic number. Default: what its extension stands for. */
  format?: TargetName
  /** Milliseconds to wait for another writer. Default 15,000. */
  lockTimeout?: number
}

/** Holds a file, and its lock, for many appends. Each has reached the file when it returns. */
export interface Appender extends AsyncDisposable {
  /** Grows the array along its first axis, by several rows or by one. */
  appendRows(rows: Saveable): Promise<void>
  /** Adds a bare array, or named ones. */
  appendArray(value: Saveable, options?: { name?: string }): Promise<void>
  close(): Promise<void>
}

export class FileAppender implements Appender {
  readonly #path: string
  readonly #options: AppendOptions
  readonly #scope: Scope
  readonly #lock: Lock
  readonly #queue: Queue
  #file: TargetFile | undefined
  /** Each keeps what it has learned of the file, so only one is valid at a time. */
  #prepared: { grow?: Grow; add?: (contents: Contents) => Promise<void> } = {}

  static open(target: string | URL, options: AppendOptions): Promise<FileAppender> {
    const label = String(target)
    return Scope.open(options, (outer) =>
      at(label, async () => {
        const scope = outer.within(label)
        const path = resolve(realPath(target))
        return new FileAppender(
          path,
          label,
          options,
          scope,
          scope.own(await acquireLock(path, options.lockTimeout ?? DEFAULT_WAIT_MS, scope)),
        )
      }),
    )
  }

  private constructor(path: string, label: string, options: AppendOptions, scope: Scope, lock: Lock) {
    this.#path = path
    this.#options = options
    this.#scope = scope
    this.#lock = lock
    this.#queue = new Queue(label)
    scope.own({ close: () => this.#forget() })
  }

  async #forget(): Promise<void> {
    await this.#file?.close()
    this.#file = undefined
    this.#prepared = {}
  }

  /** `undefined` where there is nothing to append to yet. */
  async #openFile(forRows: boolean): Promise<TargetFile | undefined> {
    if (this.#file && this.#file.store.size !== this.#file.store.refreshSize()) await this.#forget()
    if (this.#file || !fs.statSync(this.#path, { throwIfNoEntry: false })?.size) return this.#file
    const store = openStore(this.#path, 'r+')
    try {
      this.#file = new TargetFile(
        this.#path,
        store,
        await formatOf(store, this.#path, this.#options, forRows),
        this.#options.sync === true,
        this.#scope,
      )
      return this.#file
    } catch (error) {
      await store.close()
      throw error
    }
  }

  #run(work: () => Promise<void>): Promise<void> {
    return this.#queue.run(async () => {
      // Also lets the lock be refreshed, under a caller that never waits for anything else.
      await breathe()
      this.#scope.checkAborted()
      this.#lock.confirm()
      await work().catch(async (error: unknown) => {
        await this.#forget()
        throw error
      })
    })
  }

  async #create(contents: Contents, extendable: boolean): Promise<void> {
    const target = targetFormat(
      this.#path,
      this.#options.format ?? headerlessFormat(this.#path, extendable),
      'the format',
      {},
    )
    const { byteOrder, marker } = this.#options
    const options = {
      outByteOrder: byteOrder,
      outMarker: marker,
      ...this.#options,
      ...(extendable && { extendable, outLayout: 'C' as const }),
    }
    if (extendable && !GROWS.includes(target.name)) throw cannotGrow(target.name)
    await writeFile(
      this.#path,
      await planWrite(contents, target, options, this.#scope),
      { ...options, replace: true },
      this.#scope,
    )
  }

  addContents(contents: () => Promise<Contents>): Promise<void> {
    return this.#run(async () => {
      const file = await this.#openFile(false)
      if (!file) return this.#create(await contents(), false)
      this.#prepared = {
        add: this.#prepared.add ?? (await (await import('./arrays')).arrayAdder(file, this.#options)),
      }
      await this.#prepared.add?.(await contents())
    })
  }

  addRows(rows: () => Rows): Promise<void> {
    return this.#run(async () => {
      const file = await this.#openFile(true)
      if (!file) return this.#create(this.#firstRows(rows()), true)
      this.#prepared = { grow: this.#prepared.grow ?? (await this.#grower(file)) }
      await this.#prepared.grow?.(rows())
    })
  }

  /** The first rows settle the type and the shape of a row, unless the options do. */
  #firstRows(given: Rows): Contents {
    const { dtype, shape, name = defaultName(0) } = this.#options
    const described = {
      ...this.#options,
      dtype: dtype ?? given.variable.type,
      shape: shape ?? [-1, ...given.variable.shape.slice(1)],
    }
    const rows =
      (dtype ?? shape) === undefined
        ? asRows(given.variable)
        : conformRows(given, describedArray(described, 0))
    return { root: nestByPath([entryOf(name, rows)]), label: this.#path }
  }

  async #grower(file: TargetFile): Promise<Grow> {
    const options = this.#options
    const { name } = file.format
    if (!GROWS.includes(name)) throw cannotGrow(name)
    if (name === 'npy') return npyRows(file)
    if (name !== 'hdf5') {
      const { rawRows, textRows } = await import('./plain-rows')
      return name === 'raw' ? rawRows(file, options) : textRows(file, options)
    }
    const { addToHdf5, hdf5Rows } = await import('./hdf5')
    return hdf5Rows(file, options.name, async (given) => {
      const { root } = await planWrite(this.#firstRows(given), file.format, options, this.#scope)
      await addToHdf5(file, root, { ...options, extendable: true })
    })
  }

  appendRows(value: Saveable): Promise<void> {
    return this.addRows(() => {
      const array = asArray(value) ?? recordsOf(value, this.#options)
      const untyped = !(
        value instanceof StridedArray ||
        isTypedArray(value) ||
        (typeof value === 'object' && isNdarrayLike(value))
      )
      return { variable: arrayVariable(array), untyped }
    })
  }

  appendArray(value: Saveable, { name = this.#options.name } = {}): Promise<void> {
    return this.addContents(() => contentsOf(value, this.#path, { name }))
  }

  close(): Promise<void> {
    return this.#queue.finish(() => this.#scope.close())
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

function recordsOf(value: Saveable, { dtype }: AppendOptions): StridedArray {
  if (dtype !== undefined) return createArray(value, { dtype })
  throw new NdfileError('usage', 'rows are one rectangular array. For records, give a dtype.')
}

const GROWS: readonly string[] = ['npy', 'raw', 'csv', 'tsv', 'hdf5']

function cannotGrow(format: string): NdfileError {
  return new NdfileError(
    'unsupported',
    `an array in ${format} cannot grow; one in ${GROWS.join(', ')} can. Append without --rows to add another array.`,
  )
}

/** These names say nothing of a file that is read; here, the kind of append does. */
function headerlessFormat(path: string, forRows: boolean): TargetName | undefined {
  return /\.(bin|dat)$/i.test(path) ? (forRows ? 'raw' : 'fortran') : undefined
}

async function formatOf(
  store: ByteSource,
  path: string,
  { format }: AppendOptions,
  forRows: boolean,
): Promise<Format> {
  if (hasMagic(await readUpTo(store, 0, 3), GZIP_MAGIC) && format !== 'raw')
    throw new NdfileError('unsupported', 'a gzip file cannot be appended to. Unpack it first.')
  return Scope.run({ onWarning: () => {} }, async (scope) => {
    const sniffed = format === undefined && (await sniff(store))
    return (
      sniffed ||
      (await detect(store, path, { from: format ?? headerlessFormat(path, forRows) }, scope)).format
    )
  })
}
