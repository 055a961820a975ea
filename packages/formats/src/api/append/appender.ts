import { createArray, isNdarrayLike, isTypedArray, NdfileError, StridedArray } from '@ndfile/core'
import { at } from '../../base/locate'
import { Queue } from '../../base/queue'
import { breathe, Scope } from '../../base/scope'
import type { ByteSource } from '../../base/source'
import { labelOf } from '../../io/label'
import type { Rows } from '../../ops/append/adders'
import type { Contents } from '../../ops/write'
import type { HeldFile } from '../../platform/node/transaction/held-file'
import { arrayVariable, asArray } from '../../tree/from-values'
import { sniff } from '../detect'
import { contentsOf, type Saveable } from '../save'
import { GrowingFile } from './growing-file'
import { type AppendOptions, LOCK_WAIT_MS } from './options'

/** Holds a file, and its lock, for many appends. Each has reached the file when it returns. */
export interface Appender extends AsyncDisposable {
  /** Grows the array along its first axis, by several rows or by one. */
  appendRows(rows: Saveable): Promise<void>
  /** Adds a bare array, or named ones. */
  appendArray(value: Saveable, options?: { name?: string }): Promise<void>
  close(): Promise<void>
}

/** The steps of one transaction. */
interface Addition {
  addArrays(contents: Contents): Promise<void>
  addRows(rows: Rows): Promise<void>
}

/** An empty file may be one that such a program has only just made. */
async function othersLock(file: ByteSource): Promise<boolean> {
  return file.size === 0 || (await sniff(file))?.isLocked === true
}

export class FileAppender implements Appender {
  readonly #held: HeldFile
  readonly #label: string
  readonly #options: AppendOptions
  readonly #scope: Scope
  readonly #queue: Queue
  #growing: GrowingFile | undefined

  static open(target: string | URL, options: AppendOptions): Promise<FileAppender> {
    const label = labelOf(target)
    const { lockTimeout = LOCK_WAIT_MS, sync = false } = options
    return Scope.open(options, (outer) =>
      at(label, async () => {
        const scope = outer.within(label)
        const { HeldFile } = await import('../../platform/node/transaction/held-file')
        return new FileAppender(
          await HeldFile.open(target, { lockTimeout, sync, othersLock }, scope),
          label,
          options,
          scope,
        )
      }),
    )
  }

  private constructor(held: HeldFile, label: string, options: AppendOptions, scope: Scope) {
    this.#held = held
    this.#label = label
    this.#options = options
    this.#scope = scope
    this.#queue = new Queue(label)
  }

  /** All that `work` adds reaches the file, or none of it. */
  change(work: (addition: Addition) => Promise<void>): Promise<void> {
    return this.#queue.run(async () => {
      await breathe()
      this.#scope.checkAborted()
      await this.#held.change((file, isKnown) => {
        if (!isKnown || !this.#growing)
          this.#growing = new GrowingFile(this.#held.path, this.#options, this.#scope)
        const growing = this.#growing
        return work({
          addArrays: (contents) => growing.addArrays(file, contents),
          addRows: (rows) => growing.addRows(file, rows),
        })
      })
    })
  }

  appendRows(value: Saveable): Promise<void> {
    return this.change((addition) => addition.addRows(rowsOf(value, this.#options)))
  }

  appendArray(value: Saveable, { name = this.#options.name } = {}): Promise<void> {
    return this.change(async (addition) => addition.addArrays(await contentsOf(value, this.#label, { name })))
  }

  close(): Promise<void> {
    return this.#queue.finish(() => this.#scope.close())
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }
}

function rowsOf(value: Saveable, { dtype }: AppendOptions): Rows {
  const array = asArray(value) ?? (dtype === undefined ? undefined : createArray(value, { dtype }))
  if (!array) throw new NdfileError('usage', 'rows are one rectangular array. For records, give a dtype.')
  const isTyped =
    value instanceof StridedArray ||
    isTypedArray(value) ||
    (typeof value === 'object' && isNdarrayLike(value))
  return { variable: arrayVariable(array), untyped: !isTyped }
}
