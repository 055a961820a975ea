/** Tells whether the parts of a conversion had the same inputs, without reading them whole. */
import { platform } from '#platform'
import { isFolder } from '../base/folder'
import { at } from '../base/locate'
import { Scope } from '../base/scope'
import { readUpTo } from '../base/source'
import { NODE_DOCUMENTS } from '../format/zarr/names'
import { digest, type InputStamps } from '../format/zarr/receipts'
import { labelOf } from '../io/label'
import type { Input } from '../io/options'
import type { ReadOptions } from '../ops/options'
import { openStored } from './input'
import { storedFile } from './overwrite'

const SAMPLE_BYTES = 2 ** 12

/** Without the folder, which may differ between machines. */
function nameOf(input: Input): string {
  return labelOf(input)
    .replace(/[/\\]+$/, '')
    .replace(/^.*[/\\]/, '')
}

function stampOf(input: Input, options: ReadOptions): Promise<unknown> {
  return Scope.run({ signal: options.signal, onWarning: () => {} }, async (scope) => {
    const stored = await openStored(input, options, scope)
    if (isFolder(stored)) return NODE_DOCUMENTS.map((key) => storedFile(`${input}/${key}`)?.modified)
    let sample = 0
    for (const offset of [0, Math.max(stored.size - SAMPLE_BYTES, 0)])
      sample = platform.crc32(await readUpTo(stored, offset, SAMPLE_BYTES), sample)
    return [stored.size, stored.version ?? storedFile(input)?.modified, sample]
  })
}

/** An input's stamp is taken once, before it is read, so that any later change shows. */
export class Stamps implements InputStamps {
  readonly #inputs: readonly Input[]
  readonly #options: ReadOptions
  readonly #names: string
  readonly #taken = new Map<number, unknown>()

  constructor(inputs: readonly Input[], options: ReadOptions) {
    this.#inputs = inputs
    this.#options = options
    this.#names = digest(inputs.map(nameOf))
  }

  get opened(): number[] | undefined {
    return this.#taken.size < this.#inputs.length ? [...this.#taken.keys()] : undefined
  }

  async take(index: number): Promise<unknown> {
    const input = this.#inputs[index]
    if (input !== undefined && !this.#taken.has(index))
      this.#taken.set(index, await at(labelOf(input), () => stampOf(input, this.#options)))
    return this.#taken.get(index)
  }

  async digestOf(opened: Iterable<number> = this.#inputs.keys()): Promise<string> {
    const stamps: unknown[] = [this.#names]
    for (const index of opened) stamps.push(await this.take(index))
    return digest(stamps)
  }
}
