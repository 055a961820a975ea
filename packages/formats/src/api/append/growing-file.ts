import { advice, hasMagic, NdfileError } from '@ndfile/core'
import { Scope } from '../../base/scope'
import { type ByteSource, readUpTo } from '../../base/source'
import type { Transaction } from '../../base/transaction'
import type { Format, Target } from '../../format/format'
import { checkReadable, FORMATS, targetFormat } from '../../format/registry'
import type { ArrayAdder, RowAdder, Rows } from '../../ops/append/adders'
import { nameTaken, withFreeNames } from '../../ops/append/arrays'
import { firstRows, planRows } from '../../ops/append/rows'
import type { EncodeOptions, TargetName } from '../../ops/options'
import { type Contents, type Plan, planWrite } from '../../ops/write'
import { GZIP_MAGIC } from '../../platform/platform'
import { listNames } from '../../tree/names'
import { detect, sniff } from '../detect'
import type { AppendOptions } from './options'

/** Leads appends to the file's format, and keeps what that has learned of the file. */
export class GrowingFile {
  readonly #path: string
  readonly #options: AppendOptions
  readonly #scope: Scope
  #format: Format | undefined
  /** Each would miss what the other adds, so only one is kept. */
  #adders: { rows?: RowAdder; arrays?: ArrayAdder & { taken?: Set<string> } } = {}

  constructor(path: string, options: AppendOptions, scope: Scope) {
    this.#path = path
    this.#options = options
    this.#scope = scope
  }

  async addRows(file: Transaction, rows: Rows): Promise<void> {
    const scope = this.#scope
    if (file.store.size === 0) {
      const target = growable(this.#newFormat('raw'))
      const options = { ...this.#newOptions(), extendable: true, outLayout: 'C' as const }
      return this.#create(
        file,
        await planRows(firstRows(rows, this.#options), target, options, scope),
        options,
      )
    }
    if (!this.#adders.rows) {
      const { rowAdder } = await growable(await this.#formatOf(file.store, 'raw')).addsRows()
      this.#adders = { rows: await rowAdder(file.store, this.#options, scope) }
    }
    await this.#adders.rows?.(file, rows)
  }

  async addArrays(file: Transaction, contents: Contents): Promise<void> {
    const scope = this.#scope
    if (file.store.size === 0) {
      const options = this.#newOptions()
      return this.#create(
        file,
        await planWrite(contents, this.#newFormat('fortran'), options, scope),
        options,
      )
    }
    const format = await this.#formatOf(file.store, 'fortran')
    const arrays = this.#adders.arrays ?? (await this.#arrayAdder(format, file.store))
    this.#adders = { arrays }
    const { taken, entersGroups, settings } = arrays
    const options = { ...this.#options, ...settings }
    const { root } = await planWrite(
      taken ? await withFreeNames(contents, taken) : contents,
      format,
      options,
      scope,
    )
    const clash = entersGroups ? undefined : root.children.names().find((name) => taken?.has(name))
    if (clash !== undefined) throw nameTaken(clash)
    if (Object.keys(root.attrs).length > 0)
      scope.warn(
        `an append leaves the file's own attributes as they are, without: ${listNames(Object.keys(root.attrs))}`,
      )
    await arrays.add(file, root, options)
    for (const name of root.children.names()) taken?.add(name)
  }

  async #arrayAdder(format: Format, source: ByteSource): Promise<ArrayAdder & { taken?: Set<string> }> {
    if (!format.addsArrays)
      throw new NdfileError(
        'usage',
        `${format.name} holds one array. To grow it, use ${advice({ program: 'appendRows', shell: '--rows' })}.`,
      )
    const adder = await (await format.addsArrays()).arrayAdder(source, this.#options, this.#scope)
    return { ...adder, taken: adder.names && new Set(adder.names) }
  }

  #create(file: Transaction, { writer, root }: Plan, options: EncodeOptions): Promise<void> {
    return file.replace((sink) => writer.write(root, sink, options, this.#scope))
  }

  #newOptions(): EncodeOptions {
    const { byteOrder, marker } = this.#options
    return { outByteOrder: byteOrder, outMarker: marker, ...this.#options }
  }

  /** .bin and .dat say nothing of a file that is read; here, the kind of append does. */
  #namedFormat(headerless: TargetName): TargetName | undefined {
    return this.#options.format ?? (/\.(bin|dat)$/i.test(this.#path) ? headerless : undefined)
  }

  #newFormat(headerless: TargetName): Target {
    const target = targetFormat(this.#path, this.#namedFormat(headerless), 'the format', {})
    checkReadable(target.name)
    return target
  }

  async #formatOf(source: ByteSource, headerless: TargetName): Promise<Format> {
    if (this.#format) return this.#format
    const { format } = this.#options
    if (hasMagic(await readUpTo(source, 0, 3), GZIP_MAGIC) && format !== 'raw')
      throw new NdfileError('unsupported', 'a gzip file cannot be appended to. Unpack it first.')
    const from = this.#namedFormat(headerless)
    if (from !== undefined) checkReadable(from)
    this.#format =
      (format === undefined ? await sniff(source) : undefined) ??
      (await Scope.run({ onWarning: () => {} }, (scope) => detect(source, this.#path, { from }, scope)))
        .format
    return this.#format
  }
}

function growable(target: Target): Target & Required<Pick<Target, 'addsRows'>> {
  const { addsRows } = target
  if (addsRows) return { ...target, addsRows }
  const others = FORMATS.filter((format) => format.addsRows).map(({ name }) => name)
  throw new NdfileError(
    'unsupported',
    `an array in ${target.name} cannot grow; one in ${others.join(', ')} can. ${advice({ program: 'Use appendArray', shell: 'Append without --rows' })} to add another array.`,
  )
}
